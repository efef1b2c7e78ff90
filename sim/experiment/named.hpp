// The names that experiments and results files give to the values of an enum.
#pragma once

#include <algorithm>
#include <array>
#include <optional>
#include <string>
#include <string_view>

#include "codes/core/decoder.hpp"

namespace fecsim {

// In the order of the values.
template <class Enum>
inline constexpr auto kNamesOf = nullptr;

template <class Enum>
std::string name_of(Enum value) {
  return kNamesOf<Enum>.at(static_cast<size_t>(value));
}

template <class Enum>
std::optional<Enum> value_named(std::string_view name) {
  const auto found = std::ranges::find(kNamesOf<Enum>, name);
  return found != kNamesOf<Enum>.end() ? std::optional(static_cast<Enum>(found - kNamesOf<Enum>.begin()))
                                       : std::nullopt;
}

template <>
inline constexpr auto kNamesOf<OnFailure> = std::array{"best", "received"};

}  // namespace fecsim
