// Picking curves by number or label, as `--curves` does.
#pragma once

#include <functional>
#include <string>

#include "codes/core/word.hpp"

namespace fecsim {

using TextOfCurve = std::function<std::string(size_t curve, const char* attribute)>;

// In the order of `keys`, each of which may be a list with commas; all curves if there is no key. Labels are read only
// if a key is no number.
Positions choose_curves(const std::vector<std::string>& keys, size_t count, const TextOfCurve& text_of);

}  // namespace fecsim
