// One entry of "codes". Reading it is cheap; making its codes and decoders may not be.
#pragma once

#include "codes/core/family.hpp"
#include "sim/experiment/grid.hpp"
#include "sim/experiment/labels.hpp"
#include "sim/experiment/stop_rule.hpp"

namespace fecsim::experiment {

struct DecoderEntry {
  const DecoderFamily* family;
  Grid grid;
};

const Parameter& passes_parameter();

struct CodeEntry {
  const CodeFamily* family;
  Grid grid;
  std::vector<DecoderEntry> decoders = {};  // none leaves the choice to the code
  std::optional<Sweep> passes = {};
  std::optional<std::string> label = {};
  Procedure procedure = {};
  bool follows_channel = false;  // if so, it is to be read again for a channel with other hints

  double decoders_per_code() const;
  // Refuses more than one code or decoder.
  void require_single() const;
};

CodeEntry read_code_entry(Json& json, const std::string& place, const std::filesystem::path& folder,
                          const Procedure& inherited = {}, const Nesting& nesting = {});

struct MadeCode {
  const CodeEntry* entry;
  std::shared_ptr<const Code> code;
  Json json;
  uint64_t key;
  LabelDraft label;
  Parts parts;
  bool wraps_part;      // it is decoded as its one part is, so the decoder may be named there
  Parts decoded_parts;  // those, at any depth, whose decoders the code itself asked for
};

// The code at `index` of the entry's grid, as its first decoder needs it.
MadeCode make_code(const CodeEntry& entry, size_t index);

// A staircase's trial ends with enough blocks to fill the window, so it is made again for a decoder with another. Its
// key stays the same. Any other code is returned as it is.
std::shared_ptr<const Code> code_for_decoder(const std::shared_ptr<const Code>& code, const DecoderEntry& decoder,
                                             size_t index);

struct MadeCodec {
  Codec codec;
  uint64_t decoder_key;
  LabelDraft label;
};

// The code with the decoder at `index` of that entry's grid.
MadeCodec make_codec(const MadeCode& made, const DecoderEntry& decoder, size_t index);
// The code with each of its entry's decoders, and each of those with each number of passes.
std::vector<MadeCodec> make_codecs(const MadeCode& made);

}  // namespace fecsim::experiment
