// Plotkin's construction: the words (u, u + v), at distance min(2 d_u, d_v).
#include "codes/algebra/field_rows.hpp"
#include "codes/algebra/linear_code.hpp"
#include "codes/combine/parts.hpp"
#include "codes/core/family.hpp"
#include "codes/core/scratch.hpp"
#include "codes/decoders/in_place.hpp"
#include "codes/decoders/named.hpp"
#include "codes/decoders/radius.hpp"
#include "codes/simd/rows.hpp"

namespace fecsim {
namespace {

struct Halves {
  std::shared_ptr<const Code> u;
  std::shared_ptr<const Code> v;
  Field field;

  size_t n() const { return u->shape().n; }
};

// The difference of the halves is v, with no more damage than the word has. Taking v away leaves two copies of u,
// and one of them has at most half of it.
class HalvesDecoder : public InPlaceDecoder {
 public:
  HalvesDecoder(const Shape& shape, const Halves& halves, std::unique_ptr<Decoder> u, std::unique_ptr<Decoder> v)
      : InPlaceDecoder(shape,
                       {Guarantee::up_to(std::min(2 * u->guarantee().d, v->guarantee().d), Guarantee::Beyond::fails)}),
        halves_(halves),
        u_(std::move(u)),
        v_(std::move(v)) {}

  void decode_batch(const Batch& words, Rows failed) const override {
    const size_t n = halves_.n();
    Scratch scratch;
    const Batch received{.bits = scratch.copy_of(words.bits), .width = words.width, .erased = words.erased};
    const Batch v = scratch.batch_like(received, n);
    const Batch candidate = scratch.batch(2 * n, words.width);
    const Rows present = scratch.rows(v.erased.size());
    const auto decode_wiped = [&](const Decoder& decoder, const Batch& half) {
      for (size_t i = 0; i < present.size(); ++i) present[i] = ~half.erased[i];
      keep_groups(present, half.bits);
      decoder.decode_batch(half, failed);
      return ~failed[0];
    };
    subtract_rows(halves_.field, received.slice(n, n).bits, received.slice(0, n).bits, v.bits);
    or_rows(received.slice(0, n).erased, received.slice(n, n).erased, v.erased);
    const Row has_v = decode_wiped(*v_, v);

    Row solved{};
    for (size_t side = 0; side < 2 && (has_v & ~solved).any(); ++side) {
      const Batch copy = received.slice(side * n, n);
      const Batch u{.bits = candidate.slice(0, n).bits, .width = words.width, .erased = copy.erased};
      std::ranges::copy(copy.bits, u.bits.begin());
      if (side == 1) subtract_rows(halves_.field, u.bits, v.bits, u.bits);
      const Row has_u = decode_wiped(*u_, u);
      add_rows(halves_.field, u.bits, v.bits, candidate.slice(n, n).bits);
      const Row near = has_v & has_u & within_guarantee(received, candidate.bits, guarantee());
      copy_lanes(near, candidate.bits, words.bits);
      solved |= near;
    }
    failed[0] = ~solved;
  }

 private:
  const Halves& halves_;
  std::unique_ptr<Decoder> u_;
  std::unique_ptr<Decoder> v_;
};

template <class Base>
class WithHalves : public Base {
 public:
  template <class Description>
  WithHalves(Halves halves, Description description) : Base(std::move(description)), halves_(std::move(halves)) {}

  std::unique_ptr<Decoder> own_bounded_decoder() const override {
    return std::make_unique<HalvesDecoder>(this->shape(), halves_, bounded_decoder(*halves_.u),
                                           bounded_decoder(*halves_.v));
  }

 protected:
  Halves halves_;
};

// The message is that of u and then that of v: symbols if both have them, and else one number.
class NonlinearSum : public WithHalves<Code> {
 public:
  explicit NonlinearSum(const Halves& halves) : WithHalves(halves, shape_of(halves.u->shape(), halves.v->shape())) {}

  Word encode(WordView message) const override { return encode_in_a_batch(*this, message); }
  Word message_of(WordView word) const override { return read_in_a_batch(*this, word); }

  void encode_batch(const Batch& messages, const Batch& words) const override {
    Scratch scratch;
    const auto [first, second] = parts_of(messages, scratch);
    if (!by_symbols()) {
      PerLane<uint32_t> high = numbers_of(messages, shape());
      PerLane<uint32_t> low = high;
      const uint32_t count = message_count(v().shape());
      for (uint32_t& number : high.slots) number /= count;
      for (uint32_t& number : low.slots) number %= count;
      set_messages_numbered(high, u().shape(), first);
      set_messages_numbered(low, v().shape(), second);
    }
    const Batch right = words.slice(halves_.n(), halves_.n());
    u().encode_batch(first, words.slice(0, halves_.n()));
    v().encode_batch(second, right);
    add_rows(halves_.field, words.slice(0, halves_.n()).bits, right.bits, right.bits);
  }

  void read_messages(const Batch& words, const Batch& messages) const override {
    Scratch scratch;
    const auto [first, second] = parts_of(messages, scratch);
    const Batch difference = scratch.batch(halves_.n(), words.width);
    subtract_rows(halves_.field, words.slice(halves_.n(), halves_.n()).bits, words.slice(0, halves_.n()).bits,
                  difference.bits);
    u().read_messages(words.slice(0, halves_.n()), first);
    v().read_messages(difference, second);
    if (by_symbols()) return;
    PerLane<uint32_t> numbers = numbers_of(second, v().shape());
    const PerLane<uint32_t> high = numbers_of(first, u().shape());
    const uint32_t count = message_count(v().shape());
    for (size_t slot = 0; slot < kLanes; ++slot) numbers.slots[slot] += high.slots[slot] * count;
    set_messages_numbered(numbers, shape(), messages);
  }

 private:
  static Shape shape_of(const Shape& u, const Shape& v) {
    if (u.counts_symbols() && v.counts_symbols()) return {.q = u.q, .n = 2 * u.n, .k = u.k + v.k};
    return shape_of_size(u.q, 2 * u.n,
                         message_count({.k = 1, .message_q = uint64_t{message_count(u)} * message_count(v)}));
  }

  const Code& u() const { return *halves_.u; }
  const Code& v() const { return *halves_.v; }
  bool by_symbols() const { return u().shape().counts_symbols() && v().shape().counts_symbols(); }

  std::pair<Batch, Batch> parts_of(const Batch& messages, Scratch& scratch) const {
    if (by_symbols()) return {messages.slice(0, u().shape().k), messages.slice(u().shape().k, v().shape().k)};
    return {scratch.batch(u().shape().k, u().shape().message_width()),
            scratch.batch(v().shape().k, v().shape().message_width())};
  }
};

SystematicForm form_of(const Halves& halves) {
  const Matrix u = as_linear(*halves.u)->form().generator_matrix();
  const Matrix v = as_linear(*halves.v)->form().generator_matrix();
  Matrix generator(u.rows() + v.rows(), 2 * halves.n());
  for (size_t i = 0; i < generator.rows(); ++i) {
    if (i < u.rows()) std::ranges::copy(u[i], generator[i].begin());
    std::ranges::copy(i < u.rows() ? u[i] : v[i - u.rows()], generator[i].subspan(halves.n()).begin());
  }
  return SystematicForm::from_generator(halves.field, generator);
}

std::unique_ptr<Code> make_u_u_plus_v(Arguments& arguments) {
  const Parts parts{arguments.part("u"), arguments.part("v")};
  require_alike(parts);
  const bool linear = all_linear(parts);
  const Code& u = *parts[0].code();
  const Halves halves{parts[0].code(), parts[1].code(), linear ? as_linear(u)->field() : Field::of(u.shape().q)};
  if (halves.v->shape().n != halves.n())
    arguments.refuse("v", "its length is {}, but that of u is {}; they must be equal", halves.v->shape().n, halves.n());
  require_length(2 * halves.n());
  std::unique_ptr<Code> code;
  if (linear) {
    code = std::make_unique<WithHalves<LinearCode>>(halves, form_of(halves));
  } else {
    code = std::make_unique<NonlinearSum>(halves);
  }
  code->set_distance(combined_distance(u.distance(), halves.v->distance(),
                                       [](size_t d_u, size_t d_v) { return std::min(2 * d_u, d_v); }));
  return code;
}

}  // namespace

CodeFamily u_u_plus_v_family() {
  return {{.name = "u_u_plus_v",
           .summary = "The words (u, u + v) for u and v from two codes of one length, linear or not. Its distance is "
                      "min(2 d_u, d_v).",
           .parameters = {Parameter::code("u", "the code of both halves"),
                          Parameter::code("v", "the code that is added to the second half")},
           .example = R"({"type": "u_u_plus_v", "u": "parity:k=3", "v": "repetition:n=4"})"},
          make_u_u_plus_v};
}

}  // namespace fecsim
