#pragma once

#include <stdexcept>

namespace kinostitch {

/// Bad input. The message names the file where there is one, the key and the cause.
class InputError : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

}  // namespace kinostitch
