# A small robot with a differential drive, and the system's default size and limits.
dynamics: unicycle2
integrator: rk4
