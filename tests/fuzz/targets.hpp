// What libFuzzer drives. A target may refuse its input with InputError; any other exception is a fault.
#pragma once

#include <map>
#include <stdexcept>
#include <string>
#include <string_view>

#include "codes/core/error.hpp"

namespace fecsim::fuzz {

void experiments(std::string_view input);
void matrices(std::string_view input);
void polynomials(std::string_view input);
void short_form(std::string_view input);
void tables(std::string_view input);
void words(std::string_view input);

using Target = void (*)(std::string_view input);
// By the name of the target's folder in seeds/.
const std::map<std::string, Target>& targets();

template <class Work>
bool accepts(const Work& work) {
  try {
    work();
    return true;
  } catch (const InputError&) {
    return false;
  }
}

// What the program itself wrote must be accepted, and `holds` must be true of it.
template <class Claim>
void require(const char* claim, const Claim& holds) {
  try {
    if (!holds()) throw std::logic_error(claim);
  } catch (const InputError& error) {
    throw std::logic_error(fmt::format("{}: {}", claim, error.what()));
  }
}

// Such text is not built, so that made-up file names stay inside the empty folder in which the fuzzer runs.
inline bool may_name_a_path(std::string_view text) {
  return text.find('/') != std::string_view::npos || text.find("\\u") != std::string_view::npos;
}

}  // namespace fecsim::fuzz
