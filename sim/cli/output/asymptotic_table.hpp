// The asymptotic curves of a results file, with one row a relative distance.
#pragma once

#include <span>
#include <string>

#include "sim/results/tree.hpp"

namespace fecsim {

std::string asymptotic_table(std::span<const Group> alphabets);
void print_asymptotic_csv(std::span<const Group> alphabets);

}  // namespace fecsim
