#pragma once

#include <gtest/gtest.h>

#include <string>

#include "kinostitch/error.hpp"

namespace kinostitch::test {

inline testing::AssertionResult mentions(const std::string& text, const std::string& part) {
  if (text.find(part) != std::string::npos) return testing::AssertionSuccess();
  return testing::AssertionFailure() << "'" << part << "' is not in: " << text;
}

/// Whether `work` throws an InputError whose message holds `part`.
template <class Work>
testing::AssertionResult refuses(const Work& work, const std::string& part) {
  try {
    static_cast<void>(work());
  } catch (const InputError& error) {
    return mentions(error.what(), part);
  }
  return testing::AssertionFailure() << "nothing was thrown, where '" << part << "' was expected";
}

}  // namespace kinostitch::test
