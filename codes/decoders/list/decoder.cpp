// List decoding of Reed-Solomon codes beyond half the distance (Guruswami and Sudan).
#include "codes/decoders/key_equation/decoder.hpp"
#include "codes/algebra/grs_checks.hpp"
#include "codes/core/count_lanes.hpp"
#include "codes/core/family.hpp"
#include "codes/decoders/list/curve_fitting.hpp"
#include "codes/decoders/radius.hpp"
#include "codes/decoders/slow_decoder.hpp"
#include "codes/simd/rows.hpp"

namespace fecsim {
namespace {

// Field operations for one word: about a millisecond, and a few tenths of a second. The default radius follows from
// them, so a change alters counts.
constexpr double kQuickListing = 1e6;
constexpr double kPracticalListing = 2e8;

// Beyond half the distance another codeword may be nearer than the one that was sent, so no more is certain.
Guarantee list_guarantee(const ListReach& reach, size_t radius) {
  return {.t = std::min(radius, reach.unique_radius()),
          .d = reach.n - reach.k + 1,
          .beyond = radius > reach.unique_radius() ? Guarantee::Beyond::unknown : Guarantee::Beyond::fails};
}

class GuruswamiSudanDecoder : public Decoder, public SlowDecoder {
 public:
  GuruswamiSudanDecoder(const LinearCode& code, const AlternantChecks& checks, const ListReach& reach, size_t radius)
      : Decoder(Traits{.guarantee = list_guarantee(reach, radius), .sees_only_errors = true}),
        field_(code.field()),
        reach_(reach),
        radius_(radius),
        unique_(key_equation_decoder(code, checks)),
        points_(checks.points),
        multipliers_(is_unique() ? Word{} : evaluation_multipliers(checks)) {
    if (radius < reach.unique_radius()) unique_ = restrict_to(guarantee(), std::move(unique_));
  }

  std::optional<Word> decode(const Received& received) const override {
    std::optional<Word> word = unique_->decode(received);
    return word ? word : nearest(received, list_of(received, word));
  }

  void decode_batch(const Batch& words, Rows failed) const override {
    correct(words, {.messages = {}, .failed = failed});
  }

  void decode_messages(const Code& code, const Batch& words, const Output& output) const override {
    correct(words, output);
    deliver_words(code, words, output);
  }

  double steps_a_word() const override {
    return is_unique() ? 0 : 5000 + 4 * reach_.interpolation(radius_, 0).value().operations;
  }

 private:
  bool is_unique() const { return radius_ <= reach_.unique_radius(); }

  // A word within half the distance is the nearest, so its list is needed only to be counted.
  void correct(const Batch& words, const Output& output) const {
    Scratch scratch;
    Batch unique = words;
    unique.bits = scratch.copy_of(words.bits);
    unique_->decode_batch(unique, output.failed);
    const Row solved = ~output.failed[0];
    Row settled = is_unique() ? Row::filled(true) : solved;
    if (!is_unique() && output.counters != nullptr) {
      const Guarantee alone{.t = reach_.n - reach_.k - radius_, .d = guarantee().d};
      settled &= ~or_all(words.erased) & within_guarantee(words, unique.bits, alone);
    }
    count_lanes(output, "list_size", settled & solved, 1);
    count_lanes(output, "list_size", settled & ~solved, 0);

    (output.wanted & ~settled).for_each_lane([&](size_t lane) {
      const Received received = words.received(lane);
      const std::vector<Word> list = list_of(received, solved[lane] ? std::optional(unique.word(lane)) : std::nullopt);
      output.count("list_size", lane, list.size());
      if (solved[lane] || list.empty()) return;
      unique.set_word(lane, *nearest(received, list));
      output.failed[0].set(lane, false);
    });
    std::ranges::copy(unique.bits, words.bits.begin());
  }

  // Every codeword within the radius, given what unique decoding found.
  std::vector<Word> list_of(const Received& received, const std::optional<Word>& unique) const {
    const size_t erasures = received.erasures.size();
    if (erasures >= guarantee().d) return {};
    const size_t errors = reach_.errors_beside(erasures, radius_);
    const size_t distance = guarantee().d - erasures;
    if (unique && count_errors(received, *unique) + errors < distance) return {*unique};
    if (2 * errors < distance) return {};

    std::vector<PlanePoint> points;
    for (const size_t i : complement(received.erasures, reach_.n))
      points.push_back({points_[i], field_.divide(received.symbols[i], multipliers_[i])});
    const Interpolation least = reach_.interpolation(errors, erasures).value();
    std::vector<Word> list;
    for (const Polynomial& f : fitting_polynomials(field_, points, reach_.k, points.size() - errors, least)) {
      Word word(reach_.n);
      for (size_t i = 0; i < word.size(); ++i)
        word[i] = field_.multiply(multipliers_[i], evaluate(field_, f, points_[i]));
      if (count_errors(received, word) <= errors) list.push_back(std::move(word));
    }
    return list;
  }

  // Of equals, the one whose error pattern comes first, which does not depend on the word that was sent.
  std::optional<Word> nearest(const Received& received, const std::vector<Word>& list) const {
    if (list.empty()) return std::nullopt;
    return *std::ranges::min_element(list, {}, [&](const Word& word) {
      Word pattern = received.symbols;
      field_.add_multiple(pattern, field_.negate(1), word);
      for (const size_t i : received.erasures) pattern[i] = 0;
      return std::pair(weight(pattern), pattern);
    });
  }

  Field field_;
  ListReach reach_;
  size_t radius_;
  std::unique_ptr<Decoder> unique_;
  Word points_;
  Word multipliers_;
};

std::unique_ptr<Decoder> make_list_decoder(const Code& code, Arguments& arguments) {
  const std::optional<AlternantChecks> checks = grs_checks(code);
  if (!checks) {
    refuse(R"("list" needs a "reed_solomon" or "grs" code, which this {} code is not; use "{}")", parameters_of(code),
           code.default_decoder());
  }
  const ListReach reach{code.shape().q, code.shape().n, code.shape().k};
  const size_t most = reach.largest_radius(kPracticalListing);
  const size_t usual = std::max(reach.largest_radius(kQuickListing), reach.largest_radius(kPracticalListing, 1));
  const size_t radius = arguments.count_or("radius", std::min(usual, most));
  if (radius > reach.johnson_radius()) {
    arguments.refuse("radius",
                     "{} is beyond the Johnson radius of this {} code, which is {}; the largest practical is {}",
                     radius, parameters_of(code), reach.johnson_radius(), most);
  }
  if (radius > most) {
    arguments.refuse("radius",
                     "{} would take too long on this {} code, over {:.0f} million field operations a word; the largest "
                     "practical is {}",
                     radius, parameters_of(code), kPracticalListing / 1e6, most);
  }
  return std::make_unique<GuruswamiSudanDecoder>(*as_linear(code), *checks, reach, radius);
}

}  // namespace

DecoderFamily list_decoder_family() {
  return {{.name = "list",
           .summary = "Guruswami-Sudan list decoding of a Reed-Solomon or GRS code. It delivers the nearest codeword "
                      "within the radius, and fails if there is none.",
           .parameters = {Parameter::integer(
                              "radius", "most errors, below n - sqrt(n (k - 1)); by default the most that is quick", 0,
                              kMaxLength)
                              .optional()},
           .example = R"({"type": "list", "radius": 2})"},
          make_list_decoder};
}

}  // namespace fecsim
