// Bad input: what was wrong, and where.
#pragma once

#include <fmt/format.h>

#include <span>
#include <stdexcept>
#include <string>
#include <string_view>
#include <utility>

namespace fecsim {

// Reads "place: cause". Code that does not know the place leaves it empty, and `at_place` fills it in.
class InputError : public std::runtime_error {
 public:
  InputError(const std::string& place, const std::string& cause)
      : std::runtime_error(place.empty() ? cause : place + ": " + cause), has_place_(!place.empty()) {}

  bool has_place() const { return has_place_; }

 private:
  bool has_place_;
};

template <class... Values>
[[noreturn]] void refuse(fmt::format_string<Values...> cause, Values&&... values) {
  throw InputError("", fmt::format(cause, std::forward<Values>(values)...));
}

// Runs `work`, and gives `place` to any refusal that names none.
template <class Work>
auto at_place(const std::string& place, const Work& work) {
  try {
    return work();
  } catch (const InputError& error) {
    if (error.has_place()) throw;
    throw InputError(place, error.what());
  }
}

// The way out of a misspelt name: `did you mean "hamming"?`, or the choices where none is near.
std::string suggest(std::string_view given, std::span<const std::string> choices);

// Experiments are read without regard to case, and the short form gives a meaning to most punctuation.
void require_plain_name(std::string_view name);

}  // namespace fecsim
