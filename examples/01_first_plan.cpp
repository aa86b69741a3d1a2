#include <iostream>
#include <kinostitch/io.hpp>
#include <kinostitch/planner.hpp>

int main() {
  const auto problem = kinostitch::load_problem("examples/car_parking.yaml");
  const auto result = kinostitch::plan(problem);
  kinostitch::save_result("parking.csv", problem, result);  // Throws if no plan was found.
  std::cout << result.trajectory.duration() << " s of motion\n";
}
