// The named CRCs, and the parameters that choose or describe one.
#pragma once

#include "codes/algebra/crc.hpp"
#include "codes/core/arguments.hpp"
#include "codes/core/code.hpp"

namespace fecsim {

struct NamedCrc {
  std::string name;
  CrcModel model;
  std::vector<std::string> aliases = {};
};

const std::vector<NamedCrc>& named_crcs();
// By name or alias, in any letter case. Refuses an unknown one, and suggests the nearest.
const NamedCrc& crc_named(const std::string& name);
// The same, or the plain division by a polynomial.
NamedCrc crc_named_or_written(const std::string& text);
// The same from a code's "crc", which it rewrites in one spelling.
CrcModel carried_crc_from(Arguments& arguments);

// The message, and then its check.
std::unique_ptr<Code> crc_code(const CrcModel& model, size_t k);

// From the arguments of a `crc` code, which it rewrites in one spelling. It does not look at `k`.
CrcModel crc_model_from(Arguments& arguments);

}  // namespace fecsim
