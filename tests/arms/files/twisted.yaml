dynamics: urdf
urdf: twisted.urdf
max_acc: 30
locked: {stiff: 0.4}
payload: {link: tip, mass: 1.2, center: [0.09, 0.01, 0], radius: 0.02}
