#include "fuzz_target.hpp"
#include "io/problem_reader.hpp"
#include "io/robot_reader.hpp"
#include "text/decode.hpp"
#include "text/yaml.hpp"

void parse(const std::string& bytes) {
  using namespace kinostitch;
  const Parameters tree = text::parse_yaml(text::decode_text(bytes, "input", {}), "input");
  // A problem from no file looks only among the built-in robots, so no input without a map opens one.
  if (const Parameters* world = tree.find("environment"); world != nullptr && world->find("map") != nullptr)
    return;
  if (tree.find("urdf") != nullptr) return;
  if (tree.find("dynamics") == nullptr) {
    static_cast<void>(io::read_problem(tree, {}, {}));
  } else {
    static_cast<void>(io::read_robot("input", tree, {}));
  }
}
