#include "sim/theory/exact/message_errors.hpp"

#include <cmath>

#include "codes/algebra/linear_code.hpp"
#include "codes/core/scratch.hpp"
#include "sim/estimate/interval.hpp"

namespace fecsim::exact {
namespace {

constexpr double kMostWork = 2e10;

// For each message bit, the bits of each symbol that `read_messages` adds up to get it.
std::vector<Word> masks_of(const LinearCode& code) {
  const Shape& shape = code.shape();
  const size_t width = shape.width();
  std::vector<Word> masks(shape.k * width, Word(shape.n));
  for (size_t first = 0; first < shape.n * width; first += kLanes) {
    Scratch scratch;
    const Batch words{.bits = scratch.zero_rows(shape.n * width), .width = width};
    const Batch messages = scratch.batch(shape.k, width);
    for (size_t bit = first; bit < std::min(first + kLanes, words.bits.size()); ++bit)
      words.bits[bit].flip(bit - first);
    code.read_messages(words, messages);
    for (size_t i = 0; i < masks.size(); ++i) {
      messages.bits[i].for_each_lane(
          [&](size_t lane) { masks[i][(first + lane) / width] |= Symbol{1} << (width - 1 - (first + lane) % width); });
    }
  }
  return masks;
}

// What a decoder that sometimes delivers a wrong codeword does to the share of wrong message units.
class Miscorrection {
 public:
  Miscorrection(const Problem& problem, Unit unit, bool systematic)
      : problem_(problem),
        unit_(unit),
        systematic_(systematic),
        t_(problem.guarantee().t),
        d_(std::max(problem.guarantee().d, problem.code.distance().at_least())) {}

  // `left` is the share if there were none, and `undetected` its exact probability if that is known.
  Estimate applied_to(const NoiseLaw& law, long double left, long double wer,
                      std::optional<long double> undetected) const {
    const size_t changes = problem_.erasures ? problem_.guarantee().d - 1 : t_;
    if (!problem_.errors || changes == 0 || wer == 0) return {static_cast<double>(left)};

    // A wrong codeword is d symbols from the sent one, and the decoder changes at most t.
    const long double most = undetected.value_or(problem_.erasures ? wer : at_least(law, d_ - t_));
    const long double k = problem_.shape().k;
    const long double reach = systematic_ ? std::min(1.0L, changes / k) : 1;
    long double mended = most * reach;
    if (systematic_ && !problem_.erasures) mended = std::min(mended, wrong_symbols_touched(law) / k);
    const long double low = std::max(0.0L, left - mended);
    const long double high = std::max(left, std::min(wer, left + most * reach));
    const long double likely = problem_.erasures ? 0 : undetected.value_or(most * share_of_space_decoded());
    return {static_cast<double>(std::clamp(left + likely * typical_change(left / wer), low, high)),
            static_cast<double>(low), static_cast<double>(high)};
  }

 private:
  long double at_least(const NoiseLaw& law, size_t errors) const {
    const Shape& shape = problem_.shape();
    return probability_beyond(law, {shape.q, shape.n, {errors - 1, 2 * errors - 1}, problem_.stride});
  }

  // Of u errors, at most u - (d - t) can be among the changes, since the others must bring the weight up to d.
  long double wrong_symbols_touched(const NoiseLaw& law) const {
    constexpr size_t kTerms = 3;
    long double sum = 0;
    for (size_t j = 1; j <= std::min(t_, kTerms); ++j)
      sum += (j < kTerms ? 1 : t_ - j + 1) * at_least(law, d_ - t_ + j);
    return sum;
  }

  // The chance that a word picked at random is within t of a codeword.
  long double share_of_space_decoded() const {
    const Shape& shape = problem_.shape();
    const long double q = shape.q;
    long double log_sphere = -static_cast<long double>(shape.n - shape.k) * std::log(q);
    long double share = std::exp(log_sphere);
    for (size_t w = 1; w <= t_; ++w) {
      log_sphere += std::log((q - 1) * (shape.n - w + 1) / w);
      share += std::exp(log_sphere);
    }
    return std::min(share, 1.0L);
  }

  // If the t changes fall anywhere in a word that has this share wrong.
  long double typical_change(long double share) const {
    const size_t q = problem_.shape().q;
    const long double at_random = unit_ == Unit::bit ? 0.5L : 1 - 1.0L / q;
    if (!systematic_) return at_random - share;
    return share_when_replaced(q, unit_) * (1 - share / at_random) * t_ / problem_.shape().n;
  }

  const Problem& problem_;
  Unit unit_;
  bool systematic_;
  size_t t_;
  size_t d_;
};

void add_estimates(const std::vector<Estimate>& rates, Unit unit, CurveTheory& theory) {
  const MeasureName& measure = kMeasures[unit == Unit::bit ? kBitErrors : kSymbolErrors];
  const std::string name = measure.rate;
  const std::string meaning = measure.meaning;
  if (std::ranges::all_of(rates, [](const Estimate& rate) { return rate.low == rate.high; }))
    return theory.add(measure.exact(), "exact " + meaning, rates, &Estimate::value);
  theory.add(name, meaning + ": exact but for miscorrection, which is estimated", rates, &Estimate::value);
  theory.add(name + "_lo", "proven lower bound on " + name + ", whatever miscorrection does", rates, &Estimate::low);
  theory.add(name + "_hi", "proven upper bound on " + name + ", whatever miscorrection does", rates, &Estimate::high);
}

}  // namespace

std::optional<std::string> add_message_errors(const Curve& curve, const Problem& problem, Unit unit,
                                              CurveTheory& theory) {
  const LinearCode* code = linear_part(problem.code);
  if (code == nullptr) return "the formula needs a linear code, and this one is too long to try every pattern";
  if (!problem.reads_messages_densely()) return "this code has its own way to read the message of a word that fails";
  const Shape& shape = problem.shape();
  const bool systematic = code->message_is_information();
  if (!systematic && unit == Unit::symbol && shape.q > 2) return "the formula needs the message to stand in the word";

  const BoundedWord word = problem.word();
  const NoiseLaw first = curve.points.front().channel->law();
  const size_t sums = systematic ? 0 : shape.k * shape.width();
  const double cost = 2 * cost_of_residue(first, word) + static_cast<double>(sums) * cost_of_a_sum(first, word);
  if (cost * static_cast<double>(curve.points.size()) > kMostWork || sums * shape.n > Matrix::kMaxEntries)
    return "it would take too long for this code at so many points";

  const std::vector<Word> masks = systematic ? std::vector<Word>() : masks_of(*code);
  const Miscorrection miscorrection(problem, unit, systematic);
  const std::vector<double>& wer = *theory.find("wer_exact");
  const std::vector<double>* uer = theory.find("uer_exact");
  std::vector<Estimate> rates;
  for (size_t i = 0; i < curve.points.size(); ++i) {
    const NoiseLaw law = curve.points[i].channel->law();
    const auto left =
        systematic ? residue(law, word, unit, code->form().information()) : residue_of_sums(law, word, masks);
    if (!left) return "there is no formula for this code's message on this channel";
    Estimate& rate = rates.emplace_back(
        miscorrection.applied_to(law, *left, wer[i], uer != nullptr ? std::optional((*uer)[i]) : std::nullopt));
    if (wer[i] > 0 && rate.value < kLeastRate)
      rate = {kLeastRate, rate.low < rate.high ? 0 : kLeastRate, std::max(rate.high, kLeastRate)};
  }
  add_estimates(rates, unit, theory);
  return std::nullopt;
}

}  // namespace fecsim::exact
