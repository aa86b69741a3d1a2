// Prints how many dimensions a map has. A mesh needs a module, which this program has to find.

#include <iostream>
#include <kinostitch/io.hpp>

// clang-tidy reads this file along with the library's own, and with their include paths.
#if __has_include("planner/solver.hpp") && !defined(__clang_analyzer__)
#error "the private headers are visible"
#endif

int main(int argc, char** argv) {
  if (argc != 2) return 2;
  std::cout << kinostitch::load_map(argv[1]).dimensions() << '\n';
}
