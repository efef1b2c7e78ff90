// Shortening a code that has no dense matrices.
#include "codes/analysis/probing.hpp"
#include "codes/combine/derivation.hpp"
#include "codes/core/batch.hpp"
#include "codes/core/error.hpp"
#include "codes/graph/dense_bits.hpp"
#include "codes/graph/sparse_solver.hpp"

namespace fecsim {
namespace {

// Calls `visit(bit, i)` wherever message bit `bit` enters the symbol at `positions[i]`.
template <class Visit>
void for_each_one(const Code& code, const Positions& positions, const Visit& visit) {
  const Shape& shape = code.shape();
  if (!is_affine(code)) {
    refuse("this {} code is too large to list, so it can be shortened only where it sends its message",
           parameters_of(code));
  }
  if (weight(pick(code.encode(Word(shape.k)), positions)) > 0)
    refuse("this code adds a fixed word that is not zero at these positions; shorten it at message positions");
  for (size_t first = 0; first < shape.k; first += kLanes) {
    Scratch scratch;
    const Batch units{.bits = scratch.zero_rows(shape.k)};
    const Batch words = scratch.batch(shape.n, 1);
    for (size_t bit = first; bit < std::min(shape.k, first + kLanes); ++bit) units.bits[bit].flip(bit - first);
    code.encode_batch(units, words);
    for (size_t i = 0; i < positions.size(); ++i)
      words.bits[positions[i]].for_each_lane([&](size_t lane) { visit(first + lane, i); });
  }
}

// The inner messages whose words are zero at some positions.
struct ZeroingMessages {
  Positions free;
  std::optional<SparseSolver> solver = {};  // for the others, unless they are all zero
};

ZeroingMessages messages_that_zero(const Code& code, const Positions& removed) {
  const size_t k = code.shape().k;
  const Positions places = message_places(code);
  Positions zeros;
  for (size_t i = 0; i < k; ++i) {
    if (std::ranges::binary_search(removed, places[i])) zeros.push_back(i);
  }
  if (zeros.size() == removed.size()) return {complement(zeros, k)};

  std::vector<SparseMatrix::Indices> rows(removed.size());
  size_t ones = 0;
  for_each_one(code, removed, [&](size_t bit, size_t i) {
    if (++ones > kMaxOnes) refuse("these positions depend on too many message bits; remove fewer, or earlier ones");
    rows[i].push_back(bit);
  });
  SparseEncoder encoder = leftmost_encoder(SparseMatrix(k, std::move(rows)), {});
  return {std::move(encoder.information), std::move(encoder.solver)};
}

Shape shortened_shape(const Derivation& derivation, size_t k) {
  if (k == 0) refuse("this code has only the zero word, so it carries no message");
  Shape shape = derivation.inner->shape();
  shape.n = derivation.length();
  shape.k = k;
  return shape;
}

class LongShortened : public Code {
 public:
  LongShortened(const Derivation& derivation, ZeroingMessages messages)
      : Code(shortened_shape(derivation, messages.free.size())),
        derivation_(derivation),
        messages_(std::move(messages)) {}

  Word encode(WordView message) const override { return encode_in_a_batch(*this, message); }
  Word message_of(WordView word) const override { return read_in_a_batch(*this, word); }

  void encode_batch(const Batch& messages, const Batch& words) const override {
    Scratch scratch;
    const Batch whole{.bits = scratch.zero_rows(inner().shape().k * messages.width), .width = messages.width};
    const Batch inner_words = scratch.batch(inner().shape().n, words.width);
    scatter(messages, messages_.free, whole);
    if (messages_.solver) messages_.solver->solve(whole.bits);
    inner().encode_batch(whole, inner_words);
    derivation_.derive(inner_words, words);
  }

  void read_messages(const Batch& words, const Batch& messages) const override {
    Scratch scratch;
    const Batch whole = scratch.batch(inner().shape().k, messages.width);
    inner().read_messages(derivation_.restore({.bits = words.bits, .width = words.width}, scratch), whole);
    gather(whole, messages_.free, messages);
  }

  std::string default_decoder() const override { return inner().default_decoder(); }

 private:
  const Code& inner() const { return *derivation_.inner; }

  Derivation derivation_;
  ZeroingMessages messages_;
};

}  // namespace

Positions first_message_positions(const Code& code, size_t count) {
  Positions places = message_places(code);
  std::erase(places, kNowhere);
  std::ranges::sort(places);
  // The first symbols of a convolutional or polar code may hold a message bit too, and are then no place to start.
  const bool is_systematic = 2 * places.size() >= code.shape().k;
  for (size_t tried = count; (!is_systematic || places.size() < count) && tried < 2 * code.shape().n; tried *= 2) {
    const Positions first = complement({}, std::min(tried, code.shape().n));
    DenseBits generator(code.shape().k, first.size());
    for_each_one(code, first, [&](size_t bit, size_t i) { generator.flip(bit, i); });
    places = generator.echelonise(false);
    if (places.size() >= count) break;
  }
  places.resize(std::min(count, places.size()));
  return places;
}

std::unique_ptr<Code> long_shortened_code(const Derivation& derivation) {
  return std::make_unique<LongShortened>(derivation, messages_that_zero(*derivation.inner, derivation.removed));
}

}  // namespace fecsim
