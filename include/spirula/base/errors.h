#pragma once

#include <stdexcept>

namespace spirula {

// Both are thrown on all ranks at once, so that they can be caught without a deadlock.

/// The user's input is wrong. The program exits with 2.
class InputError : public std::runtime_error {
public:
  using std::runtime_error::runtime_error;
};

/// There is no result to the tolerance asked. The program exits with 3.
class NoResult : public std::runtime_error {
public:
  using std::runtime_error::runtime_error;
};

} // namespace spirula
