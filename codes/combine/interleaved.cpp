#include "codes/combine/interleaved.hpp"

#include <numeric>

#include "codes/combine/trial_size.hpp"
#include "codes/core/family.hpp"
#include "codes/core/scratch.hpp"
#include "codes/core/split_mix.hpp"
#include "codes/decoders/named.hpp"

namespace fecsim {
namespace {

template <class Place>
std::vector<Positions> tabulate(size_t length, size_t depth, const Place& place) {
  std::vector<Positions> places(depth, Positions(length));
  for (size_t word = 0; word < depth; ++word) {
    for (size_t i = 0; i < length; ++i) places[word][i] = place(word, i);
  }
  return places;
}

// The most of `places` that lie within `span` consecutive ones.
size_t most_within(Positions places, size_t span) {
  std::ranges::sort(places);
  size_t most = 0;
  for (size_t first = 0; first < places.size(); ++first) {
    while (first + most < places.size() && places[first + most] - places[first] < span) ++most;
  }
  return most;
}

Shape repeated(Shape shape, size_t depth) {
  shape.words_per_trial *= depth;
  shape.trial_symbols *= depth;
  return shape;
}

std::unique_ptr<Code> make_interleaved(Arguments& arguments) {
  const std::shared_ptr<const Code> inner = plain_part(arguments, "code");
  const size_t length = inner->shape().trial_length();
  const size_t depth = arguments.count("depth");
  check_trial_size(arguments, depth * length * inner->shape().width());
  const std::string kind = arguments.text("kind");
  if (kind == "random") {
    return std::make_unique<InterleavedCode>(inner, Interleaving::random(length, depth, arguments.count_or("seed", 1)));
  }
  if (arguments.has("seed")) {
    arguments.refuse("seed", R"(a {} interleaver draws nothing; remove the seed, or set "kind" to "random")", kind);
  }
  return std::make_unique<InterleavedCode>(
      inner, kind == "block" ? Interleaving::block(length, depth) : Interleaving::convolutional(length, depth));
}

}  // namespace

Interleaving Interleaving::block(size_t length, size_t depth) {
  return {.places = tabulate(length, depth, [&](size_t word, size_t i) { return i * depth + word; }),
          .evenly_spaced = true,
          .in_order = true};
}

// Symbol i is delayed by i (depth - 1) places. Where length and depth share a factor, words would collide, so each
// run of depth / gcd words starts one place later than the run before.
Interleaving Interleaving::convolutional(size_t length, size_t depth) {
  const size_t run = depth / std::gcd(length, depth);
  const auto place = [&](size_t word, size_t i) { return (word * length + word / run + i * depth) % (length * depth); };
  return {.places = tabulate(length, depth, place), .evenly_spaced = true};
}

Interleaving Interleaving::random(size_t length, size_t depth, uint64_t seed) {
  const Positions order = random_order(length * depth, seed);
  return {.places = tabulate(length, depth, [&](size_t word, size_t i) { return order[word * length + i]; })};
}

Damage Interleaving::share_of(const Damage& damage) const {
  size_t most = 0;
  if (damage.span >= length() * depth()) {
    most = length();
  } else if (evenly_spaced) {
    most = (damage.span + depth() - 1) / depth();
  } else {
    for (const Positions& part : places) most = std::max(most, most_within(part, damage.span));
  }
  return {.errors = std::min(damage.errors, most),
          .erasures = std::min(damage.erasures, most),
          .span = in_order ? most : length()};
}

Word Interleaving::shuffle(WordView parts) const {
  Word word(parts.size());
  for (size_t i = 0; i < parts.size(); ++i) word[places[i / length()][i % length()]] = parts[i];
  return word;
}

Received Interleaving::part_of(const Received& received, size_t index) const {
  const Positions& own = places[index];
  const size_t width = received.soft.size() / received.symbols.size();
  Received part{.symbols = pick(received.symbols, own)};
  for (size_t i = 0; i < own.size(); ++i) {
    if (std::ranges::binary_search(received.erasures, own[i])) part.erasures.push_back(i);
    for (size_t bit = 0; bit < width; ++bit) part.soft.push_back(received.soft[own[i] * width + bit]);
  }
  return part;
}

InterleavedCode::InterleavedCode(std::shared_ptr<const Code> inner, Interleaving interleaving)
    : Code(repeated(inner->shape(), interleaving.depth()), inner->distance()),
      inner_(std::move(inner)),
      interleaving_(std::move(interleaving)) {}

Word InterleavedCode::encode(WordView message) const {
  const size_t k = inner_->shape().trial_message_length();
  Word parts;
  for (size_t i = 0; i < interleaving_.depth(); ++i) append_to(parts, inner_->encode(message.subspan(i * k, k)));
  return interleaving_.shuffle(parts);
}

Word InterleavedCode::message_of(WordView word) const {
  Word message;
  for (const Positions& places : interleaving_.places) append_to(message, inner_->message_of(pick(word, places)));
  return message;
}

void InterleavedCode::encode_batch(const Batch& messages, const Batch& words) const {
  const size_t k = inner_->shape().trial_message_length();
  Scratch scratch;
  const Batch part = scratch.batch(interleaving_.length(), words.width);
  for (size_t i = 0; i < interleaving_.depth(); ++i) {
    inner_->encode_batch(messages.slice(i * k, k), part);
    scatter(part, interleaving_.places[i], words);
  }
}

void InterleavedCode::read_messages(const Batch& words, const Batch& messages) const {
  const size_t k = inner_->shape().trial_message_length();
  Scratch scratch;
  const Batch part = scratch.batch(interleaving_.length(), words.width);
  for (size_t i = 0; i < interleaving_.depth(); ++i) {
    gather(words, interleaving_.places[i], part);
    inner_->read_messages(part, messages.slice(i * k, k));
  }
}

std::unique_ptr<Decoder> InterleavedCode::around(std::shared_ptr<const Decoder> of_inner) const {
  return std::make_unique<InterleavedDecoder>(*this, of_inner);
}

std::unique_ptr<Decoder> InterleavedCode::own_bounded_decoder() const { return around(bounded_decoder(*inner_)); }

size_t InterleavedDecoder::working_bytes(const Shape&, bool soft) const {
  const Shape& part = inner_code_.shape();
  return 2 * bytes_of_bits(part) + bytes_of_values(part, soft) + inner().working_bytes(part, soft);
}

std::optional<Word> InterleavedDecoder::decode(const Received& received) const {
  Word parts;
  for (size_t i = 0; i < interleaving_.depth(); ++i) {
    const std::optional<Word> part = inner().decode(interleaving_.part_of(received, i));
    if (!part) return std::nullopt;
    append_to(parts, *part);
  }
  return interleaving_.shuffle(parts);
}

void InterleavedDecoder::decode_batch(const Batch& words, Rows failed) const {
  const size_t words_a_part = failed.size() / interleaving_.depth();
  Scratch scratch;
  const Batch part = scratch.batch_like(words, interleaving_.length());
  for (size_t i = 0; i < interleaving_.depth(); ++i) {
    gather(words, interleaving_.places[i], part);
    inner().decode_batch(part, failed.subspan(i * words_a_part, words_a_part));
    scatter(part, interleaving_.places[i], words);
  }
}

void InterleavedDecoder::decode_messages(const Code&, const Batch& words, const Output& output) const {
  Scratch scratch;
  const Batch part = scratch.batch_like(words, interleaving_.length());
  for (size_t i = 0; i < interleaving_.depth(); ++i) {
    gather(words, interleaving_.places[i], part);
    check_for_stop();
    inner().decode_messages(inner_code_, part, output.share(i, interleaving_.depth()));
  }
}

const Code& without_interleavers(const Code& code) {
  const Code* inner = &code;
  while (const InterleavedCode* interleaved = as_interleaved(*inner)) inner = &interleaved->inner();
  return *inner;
}

std::shared_ptr<const Decoder> shared_decoder(const Part& part) {
  return {std::make_shared<Part>(part), &part.decoder()};
}

CodeFamily interleave_family() {
  return {
      {.name = "interleave",
       .summary = "Several words sent together with their symbols shuffled, so that a burst is shared among them. "
                  "Decoding and counting are word by word.",
       .parameters = {Parameter::code("code", "the inner code"),
                      Parameter::integer("depth", "interleaver depth", 1, kMaxLength),
                      Parameter::choice("kind", "the order of the symbols", {"block", "random", "convolutional"}),
                      Parameter::integer("seed", "chooses the random order; by default 1", 0, INT32_MAX).optional()},
       .example = R"({"type": "interleave", "code": {"type": "hamming", "r": 3}, "depth": 8})"},
      make_interleaved};
}

}  // namespace fecsim
