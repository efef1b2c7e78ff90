// What `fecsim code` prints.
#pragma once

#include "codes/analysis/report.hpp"

namespace fecsim {

// `t` is the radius of the code's decoder, if it has one.
std::string report_as_json(const Code& code, const Report& report, std::optional<size_t> t);
std::string report_as_text(const Code& code, const Report& report, std::optional<size_t> t);

}  // namespace fecsim
