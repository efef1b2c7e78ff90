// The points of a curve, as tables and messages name them.
#pragma once

#include <span>
#include <string>
#include <vector>

namespace fecsim {

// Six significant digits, or more where those would make it look rounder than it is, as 0.9999999 would.
std::string x_text(double x);
// The same, with as many more as keep distinct values apart.
std::vector<std::string> x_texts(std::span<const double> axis);

}  // namespace fecsim
