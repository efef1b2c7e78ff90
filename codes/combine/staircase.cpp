#include "codes/combine/staircase.hpp"

#include "codes/combine/parts.hpp"
#include "codes/core/family.hpp"

namespace fecsim {
namespace {

Shape staircase_shape(const Shape& line, size_t blocks, size_t window) {
  const size_t a = line.n / 2;
  return {.n = a * a, .k = a * (line.k - a), .words_per_trial = blocks, .trial_symbols = (blocks + window - 1) * a * a};
}

Coupled::Layout staircase_layout(const Shape& shape) {
  Positions starts(shape.words_per_trial + 1);
  for (size_t block = 0; block < starts.size(); ++block) starts[block] = block * shape.k;
  return {.position_length = shape.n, .positions = shape.trial_length() / shape.n, .message_starts = std::move(starts)};
}

std::unique_ptr<Code> make_staircase(Arguments& arguments) {
  const Part& line = arguments.part("code");
  require_alike({line});
  const Shape& shape = line.code()->shape();
  const LinearCode* linear = as_linear(*line.code());
  if (shape.q != 2 || linear == nullptr)
    arguments.refuse("code", R"(a staircase needs a binary linear code, such as an "extend" of a "bch")");
  if (shape.n % 2 != 0)
    arguments.refuse("code", R"(a line crosses two blocks, so its length {} must be even; "extend" or "shorten" it)",
                     shape.n);
  const size_t a = shape.n / 2;
  if (a * a > kMaxSparseLength)
    arguments.refuse("code", "length {} makes blocks of {} bits, above the limit of {}; use a shorter code", shape.n,
                     a * a, kMaxSparseLength);
  if (shape.k <= a)
    arguments.refuse("code", "the block before fills {} of this code's {} message bits; use a rate above 1/2", a,
                     shape.k);
  if (linear->form().information()[a - 1] != a - 1)
    arguments.refuse("code", "its first {} bits must be free, but some are checks; use a code with the checks last", a);

  constexpr size_t kMostBits = size_t{1} << 30;
  const size_t blocks = arguments.count("blocks");
  if (blocks * a * a > kMostBits)
    arguments.refuse("blocks", "{} make a trial of more than {} bits; the most is {}", blocks, kMostBits,
                     kMostBits / (a * a));
  return std::make_unique<Staircase>(line, blocks, Staircase::kDefaultWindow);
}

}  // namespace

// The first block that is not zero has a row of weight d or more, and each of its ones starts a line of the next.
Staircase::Staircase(const Part& line, size_t blocks, size_t window)
    : Code(staircase_shape(line.code()->shape(), blocks, window),
           {.proven = line.code()->distance().at_least() * line.code()->distance().at_least()}),
      CoupledInOrder(staircase_layout(shape())),
      line_(line),
      form_(as_linear(*line.code())->form()) {
  set_on_a_graph(line.code()->is_on_a_graph());
  const size_t a = side();
  for (size_t row = 0; row < a; ++row) {
    for (const size_t position : std::span(form_.information()).subspan(a))
      message_places_.push_back(row * a + position - a);
  }
}

std::shared_ptr<const Code> Staircase::with_window(size_t window) const {
  return std::make_shared<const Staircase>(line_, layout().counted(), window);
}

void Staircase::encode_position(ConstRows message, ConstRows before, Rows bits) const {
  const size_t a = side();
  const size_t fresh = shape().k / a;
  Scratch scratch;
  const Batch information = scratch.batch(a + fresh, 1);
  const Batch checks = scratch.batch(a - fresh, 1);
  for (size_t row = 0; row < a; ++row) {
    for (size_t i = 0; i < a; ++i) information.bits[i] = before[i * a + row];
    for (size_t i = 0; i < fresh; ++i)
      bits[message_places_[row * fresh + i]] = information.bits[a + i] = message[row * fresh + i];
    form_.parity().apply(information, checks);
    for (size_t i = 0; i < a - fresh; ++i) bits[row * a + form_.checks()[i] - a] = checks.bits[i];
  }
}

void Staircase::read_position(size_t /*position*/, ConstRows bits, Rows message) const {
  for (size_t i = 0; i < message_places_.size(); ++i) message[i] = bits[message_places_[i]];
}

void Staircase::encode_batch(const Batch& messages, const Batch& words) const {
  const size_t n = shape().n;
  const size_t k = shape().k;
  Scratch scratch;
  ConstRows before = scratch.zero_rows(n);
  for (size_t block = 0; block < layout().positions; ++block) {
    check_for_stop();
    const Rows bits = words.bits.subspan(block * n, n);
    encode_position(messages.bits.subspan(std::min(block, layout().counted() - 1) * k, k), before, bits);
    before = bits;
  }
}

void Staircase::read_messages(const Batch& words, const Batch& messages) const {
  const size_t n = shape().n;
  const size_t k = shape().k;
  for (size_t block = 0; block < layout().counted(); ++block)
    read_position(block, words.bits.subspan(block * n, n), messages.bits.subspan(block * k, k));
}

// A batch would take 64 bytes for each bit of a long trial.
Word Staircase::encode(WordView message) const {
  const size_t a = side();
  const size_t fresh = shape().k / a;
  Word word;
  Word information(a + fresh);
  for (size_t block = 0; block < layout().positions; ++block) {
    const WordView own = message.subspan(std::min(block, layout().counted() - 1) * shape().k);
    for (size_t row = 0; row < a; ++row) {
      for (size_t i = 0; block > 0 && i < a; ++i) information[i] = word[((block - 1) * a + i) * a + row];
      std::ranges::copy(own.subspan(row * fresh, fresh), &information[a]);
      append_to(word, WordView(form_.encode(information)).subspan(a));
    }
  }
  return word;
}

Word Staircase::message_of(WordView word) const {
  Word message;
  for (size_t block = 0; block < layout().counted(); ++block)
    append_to(message, pick(word.subspan(block * shape().n), message_places_));
  return message;
}

CodeFamily staircase_family() {
  return {{.name = "staircase",
           .summary = "A stream of square blocks. Row j of each, after column j of the block before, is a word of one "
                      "code. A word is one block.",
           .parameters = {Parameter::code("code", "the binary linear code of each line, of even length"),
                          Parameter::integer("blocks", "blocks counted in a trial", 2, kMaxLength).defaults_to(20)},
           .example = R"({"type": "staircase", "code": {"type": "extend", "code": {"type": "hamming", "r": 4}}, )"
                      R"("blocks": 3})"},
          make_staircase};
}

}  // namespace fecsim
