// A researcher's own parts, and the guards round them. Counts take for granted what the contract test proves of the
// built-in ones, so a slip there would give a wrong rate that looks right.
#include "fecsim/parts.hpp"

#include <numeric>
#include <set>

#include "channels/registry.hpp"
#include "codes/analysis/minimum_distance.hpp"
#include "codes/combine/registry.hpp"
#include "codes/core/decoder.hpp"
#include "codes/core/error.hpp"
#include "codes/core/scratch.hpp"
#include "codes/core/split_mix.hpp"
#include "codes/core/wrapping_decoder.hpp"
#include "codes/graph/sparse_code.hpp"
#include "sim/experiment/experiment.hpp"
#include "sim/library/own_families.hpp"

namespace fecsim {
namespace {

// It gives the library what a researcher's decoder of messages states in its own terms.
class OwnMessageDecoder : public WrappingDecoder {
 public:
  OwnMessageDecoder(const Code& code, const std::shared_ptr<const MessageDecoder>& own)
      : WrappingDecoder(code, own), soft_output_(own->soft_output()) {
    traits_.input = own->input();
    traits_.fails_gently = own->fails_gently();
    traits_.gives_extrinsic |= soft_output_ != nullptr;
    traits_.working_bytes = own->working_bytes(code.shape(), own->input() != Input::signs);
  }

  void decode_messages(const Code& code, const Batch& words, const Output& output) const override {
    if (soft_output_ != nullptr && !output.extrinsic.empty()) soft_output_->extrinsic(words, output.extrinsic);
    inner().decode_messages(code, words, output);
    deliver_messages(code, output);
  }
  bool survives(const Damage& damage) const override { return inner().survives(damage); }

 private:
  const SoftOutput* soft_output_;
};

class OwnWordDecoder : public Decoder {
 public:
  OwnWordDecoder(std::string name, const Code& code, std::shared_ptr<const Decoder> own)
      : Decoder(own->traits()), name_(std::move(name)), code_(code), own_(std::move(own)) {
    traits_.input = own_->input();
  }

  std::optional<Word> decode(const Received& received) const override { return own_->decode(received); }
  bool survives(const Damage& damage) const override { return own_->survives(damage); }

  void decode_batch(const Batch& words, Rows failed) const override {
    own_->decode_batch(words, failed);
    const Shape& shape = code_.shape();
    Scratch scratch;
    const Batch messages = scratch.batch(shape.trial_message_length(), shape.message_width());
    const Batch codewords = scratch.batch(shape.trial_length(), shape.width());
    code_.read_messages(words, messages);
    code_.encode_batch(messages, codewords);
    Row differs{};
    for (size_t i = 0; i < words.bits.size(); ++i) differs |= words.bits[i] ^ codewords.bits[i];
    for (const Row& row : failed) differs &= ~row;
    if (!differs.any()) return;
    throw std::logic_error(fmt::format(
        R"(the decoder "{}" delivered a word that is not in the code; where it finds none, it must declare failure)",
        name_));
  }

 private:
  std::string name_;
  const Code& code_;
  std::shared_ptr<const Decoder> own_;
};

// The nearest words are mostly those of messages that differ in a symbol or two.
void check_distance_around(const std::string& name, const Code& code, const Word& message, SplitMix& random) {
  constexpr int kNeighbours = 32;
  const size_t claimed = std::max(code.distance().at_least(), code.distance().designed.value_or(1));
  const Word word = code.encode(message);
  for (int i = 0; claimed > 1 && code.shape().metric == Metric::hamming && i < kNeighbours; ++i) {
    Word other = message;
    for (int changes = 0; changes <= i % 3; ++changes)
      other[random.below(other.size())] = random.below(code.shape().message_q);
    const size_t apart = std::inner_product(word.begin(), word.end(), code.encode(other).begin(), size_t{0},
                                            std::plus<>(), std::not_equal_to<>());
    if (other != message && apart < claimed)
      refuse(R"("{}" declares the distance {}, and two of its words are {} apart)", name, claimed, apart);
  }
}

// Refuses a code that does not give back a sample of messages.
void check_own_code(const std::string& name, const Code& code) {
  constexpr int kSampledMessages = 16;
  const Shape& shape = code.shape();
  if (shape.q < 2 || shape.q > 65536 || shape.n < 1 || shape.n > kMaxLength || shape.k < 1 || shape.rate() > 1) {
    refuse(R"("{}" gives q = {}, n = {} and k = {}; a code needs 2 <= q <= 65536 and 1 <= k <= n <= {})", name, shape.q,
           shape.n, shape.k, kMaxLength);
  }
  SplitMix random(0);
  for (int i = 0; i < kSampledMessages; ++i) {
    Word message(shape.trial_message_length());
    for (Symbol& symbol : message) symbol = random.next() % shape.message_q;
    const Word word = code.encode(message);
    if (word.size() != shape.trial_length() || std::ranges::max(word) >= shape.q)
      refuse(R"(the encoder of "{}" does not give {} symbols below {})", name, shape.trial_length(), shape.q);
    if (code.message_of(word) != message) refuse(R"(in the code "{}", message_of does not undo encode)", name);
    check_distance_around(name, code, message, random);
  }
}

// The same decoder, except that it throws on delivering anything but a codeword.
std::unique_ptr<Decoder> checked_decoder(const std::string& name, const Code& code, std::unique_ptr<Decoder> decoder) {
  const std::shared_ptr<const Decoder> own = std::move(decoder);
  if (const auto of_messages = std::dynamic_pointer_cast<const MessageDecoder>(own))
    return std::make_unique<OwnMessageDecoder>(code, of_messages);
  return std::make_unique<OwnWordDecoder>(name, code, own);
}

std::set<std::string>& own_families() {
  static std::set<std::string> names;
  return names;
}

template <class Family>
void put(Family family, std::vector<Family>& families) {
  require_plain_name(family.description.name);
  for (const Parameter& parameter : family.description.parameters) require_plain_name(parameter.name);
  own_families().insert(family.description.name);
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

bool uses_own_family(const Plan& plan) {
  return std::ranges::any_of(own_families(), [&](const std::string& name) {
    const auto names_it = [&](const std::string& json) { return json.find('"' + name + '"') != std::string::npos; };
    return std::ranges::any_of(
        plan.curves, [&](const Curve& curve) { return names_it(curve.codec.json) || names_it(curve.channel_json); });
  });
}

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
