#pragma once

#include <cstddef>
#include <cstdint>
#include <string>

#include "kinostitch/error.hpp"

/// A target defines this. It may throw InputError, and anything else that it does wrong is a find.
void parse(const std::string& bytes);

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  try {
    parse({data, data + size});
  } catch (const kinostitch::InputError&) {
    return 0;
  }
  return 0;
}
