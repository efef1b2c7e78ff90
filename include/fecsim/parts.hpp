// Public: codes, decoders and channels, fecsim's and one's own. docs/library.md lists the names that are promised.
// The namespace `detail` holds what their definitions need besides, and is private.
#pragma once

#include "fecsim/parts/bit_channel.hpp"
#include "fecsim/parts/family.hpp"

namespace fecsim {

// Lets experiments name the family. Call these before any other function of fecsim. A family takes the place of a
// built-in one of its name, so that no later release can break a program by adding that name.
void add_code(const CodeFamily& family);
void add_decoder(const DecoderFamily& family);
void add_channel(const ChannelFamily& family);

// The code over GF(q) whose words are message x generator. It runs at vector speed, with every general decoder.
std::unique_ptr<Code> linear_code(size_t q, const std::vector<Word>& generator);

// The check matrix of a binary linear code: the one that it was given by, if there is one. Refuses any other code.
SparseMatrix parity_checks(const Code& code);

// `text` is a code as the commands take it, such as "bch:n=255,t=18,decoder=bounded".
std::shared_ptr<const Code> code_named(const std::string& text);
std::shared_ptr<const Decoder> decoder_named(const std::string& text);

}  // namespace fecsim
