dynamics: urdf
urdf: rail_arm.urdf
max_acc: [3, 10, 8, 10, 15, 20]  # slide, waist, shoulder, elbow, pitch, roll
locked: {grip: 0.03}
payload: {link: tool, mass: 0.5, radius: 0.025}
