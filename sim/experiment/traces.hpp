// A trace in a file: marks, a log with a column of them, or the sequence numbers of the packets that arrived.
#pragma once

#include <filesystem>
#include <optional>

#include "codes/core/parameter.hpp"
#include "sim/text/json.hpp"

namespace fecsim::experiment {

struct RecordedTrace {
  std::string marks;
  // How a list of sequence numbers was read. Its lost packets are erasures.
  std::optional<std::string> as_packets = {};
  // What else the file could mean.
  std::optional<std::string> doubt = {};
};

RecordedTrace trace_in(std::string_view contents);

// Text that holds nothing but marks and separators is the pattern itself, and any other names a file, which is
// replaced in `json` by its pattern.
RecordedTrace read_pattern(text::Json& json, const std::string& place, const std::filesystem::path& folder);

// Where the channel `trace` names sequence numbers, its unit is the packet: a symbol, unless `json` gives another.
void spell_out_packets(const Description& description, text::Json& json, const std::string& place,
                       const std::filesystem::path& folder);

}  // namespace fecsim::experiment
