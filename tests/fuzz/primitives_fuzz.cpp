#include <cstdlib>

#include "fuzz_target.hpp"
#include "io/primitive_file.hpp"

void parse(const std::string& bytes) {
  using namespace kinostitch;
  static const Robot robot = built_in_robot("unicycle1_v0");
  for (const auto& [dt, states, actions] : io::parse_primitives(bytes, "input", robot.model())) {
    if (states.width() != 3 || actions.width() != 2 || states.size() != actions.size() + 1) std::abort();
  }
}
