import kinostitch as ks

problem = ks.load_problem("examples/car_parking.yaml")
result = ks.plan(problem)
print(result)
print(result.trajectory.states[-1])  # A row of a NumPy array. Raises an error if no plan was found.
ks.save_result("parking.csv", result)
ks.save_picture("parking.html", result)
