#include "fecsim/parts.hpp"

#include "channels/registry.hpp"
#include "codes/analysis/minimum_distance.hpp"
#include "codes/combine/registry.hpp"
#include "codes/graph/sparse_code.hpp"
#include "sim/experiment/experiment.hpp"
#include "sim/library/checked.hpp"

namespace fecsim {
namespace {

template <class Family>
void put(Family family, std::vector<Family>& families) {
  require_plain_name(family.description.name);
  for (const Parameter& parameter : family.description.parameters) require_plain_name(parameter.name);
  const auto same = std::ranges::find_if(
      families, [&](const Family& other) { return other.description.name == family.description.name; });
  (same != families.end() ? *same : families.emplace_back()) = std::move(family);
}

}  // namespace

void add_code(const CodeFamily& family) {
  const auto make = [family](Arguments& arguments) {
    std::unique_ptr<Code> code = family.make(arguments);
    check_own_code(family.description.name, *code);
    return code;
  };
  put({family.description, make}, code_families());
}

void add_decoder(const DecoderFamily& family) {
  const auto make = [family](const Code& code, Arguments& arguments) {
    return checked_decoder(family.description.name, code, family.make(code, arguments));
  };
  put({family.description, make}, decoder_families());
}

void add_channel(const ChannelFamily& family) { put(family, channel_families()); }

std::unique_ptr<Code> linear_code(size_t q, const std::vector<Word>& generator) {
  const Field& field = Field::of(q);
  if (generator.empty() || generator.front().empty()) refuse("the generator is empty");
  for (const Word& row : generator) {
    if (row.size() != generator.front().size() || std::ranges::max(row) >= q)
      refuse("the rows of a generator must be equally long, with symbols below {}", q);
  }
  std::unique_ptr<LinearCode> code = code_from_generator(field, Matrix(generator));
  const DistanceRange found = minimum_distance(*code);
  code->set_distance({.exact = found.value(), .proven = found.least});
  return code;
}

SparseMatrix parity_checks(const Code& code) {
  const std::optional<SparseMatrix> checks = sparse_checks_of(code);
  if (!checks) refuse("this {} code has no binary check matrix", parameters_of(code));
  return *checks;
}

std::shared_ptr<const Code> code_named(const std::string& text) { return parse_code(text); }

std::shared_ptr<const Decoder> decoder_named(const std::string& text) {
  const auto codec = std::make_shared<const Codec>(parse_codec(text));
  return {codec, codec->decoder.get()};
}

}  // namespace fecsim
