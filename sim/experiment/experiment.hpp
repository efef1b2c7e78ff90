// From what the user wrote to things that run. Every function throws InputError on bad input.
#pragma once

#include <filesystem>
#include <string_view>

#include "codes/algebra/crc.hpp"
#include "sim/experiment/plan.hpp"

namespace fecsim {

// Values from the command line that replace the file's.
struct Overrides {
  std::optional<uint64_t> seed = {};
};

// The identity of a point whose decoder's estimates are counted, from that of its twin under OnFailure::received.
uint64_t identity_with_estimates(uint64_t as_received);

Plan load_experiment(const std::filesystem::path& file, const Overrides& overrides = {});
// File names in `json` are relative to `folder`.
Plan parse_experiment(std::string_view json, const std::filesystem::path& folder = {}, const Overrides& overrides = {});
// What a results file holds, which means what it meant when it was run.
Plan parse_stored_experiment(std::string_view json);

// `text` is a JSON object, the name of a JSON file, or the short form `hamming:r=3,decoder=ml`. Sweeps are refused.
Codec parse_codec(const std::string& text, const ChannelHints& channel = {});
// The same without making the decoder, which may not be feasible.
std::shared_ptr<const Code> parse_code(const std::string& text);
// With a null decoder where that cannot be made.
Codec parse_code_with_any_decoder(const std::string& text);
// `text` names a decoder in the same ways. It refers to the code.
std::unique_ptr<Decoder> parse_decoder(const std::string& text, const Code& code);
std::shared_ptr<const Channel> parse_channel(const std::string& text, const Link& link);
// A code whose defaults follow the channel, and that channel.
std::pair<Codec, std::shared_ptr<const Channel>> parse_pair(const std::string& code, const std::string& channel);

// A model's name, or a `crc` code, which needs no `k`.
CrcModel parse_crc_model(const std::string& text);

}  // namespace fecsim
