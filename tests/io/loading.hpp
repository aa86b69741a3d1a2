#pragma once

#include <gtest/gtest.h>

#include <string>
#include <vector>

#include "kinostitch/io.hpp"
#include "refusal.hpp"
#include "scratch.hpp"

namespace kinostitch::test {

inline const std::string kRoundBox = R"(name: Round a box
environment:
  min: [0, -0.5]
  max: [4, 3]
  margin: 0.05
  obstacles:
    - type: box
      center: [2, 1]
      size: [0.5, 1.25]
robots:
  - type: unicycle1_v0
    start: [0.5, 1, 0]
    goal: [3.5, 1, 0.0001]
)";

inline Rows rows_of(const std::vector<std::vector<double>>& values) {
  Rows rows;
  for (const std::vector<double>& row : values) rows.push_back(row);
  return rows;
}

/// Loads text by way of a real file, and keeps the warnings.
class Loading : public testing::Test {
 protected:
  Problem problem(const std::string& text, const std::string& name = "problem.yaml") {
    return load_problem(scratch.write(name, text), options);
  }

  testing::AssertionResult refuses_problem(const std::string& text, const std::string& part) {
    return refuses([&] { return problem(text); }, part);
  }

  Scratch scratch;
  std::vector<std::string> warnings;
  LoadOptions options{.on_warning = [this](const std::string& message) { warnings.push_back(message); }};
};

}  // namespace kinostitch::test
