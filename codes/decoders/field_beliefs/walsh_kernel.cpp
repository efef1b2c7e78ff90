// Messages are kept in floats, but transformed in doubles. A transform loses whatever is below its rounding, and in
// floats no check could be surer than about a million to one. Every operation is correctly rounded and within a lane.
#include "codes/decoders/field_beliefs/walsh_kernel.hpp"

#include "codes/core/scratch.hpp"
#include "fecsim/parts/decoder.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "codes/decoders/field_beliefs/walsh_kernel.cpp"
#include <hwy/foreach_target.h>

#include "codes/simd/wide-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace fecsim::HWY_NAMESPACE::walsh {

using Doubles = hn::RebindToFloat<Limbs>;
using Singles = hn::Rebind<float, Doubles>;
using DoubleVector = hn::Vec<Doubles>;
constexpr size_t kWords = kLimbsPerVector;

// No check rules a value out, since below this its result is only rounding.
constexpr double kLeastMessage = 0x1p-48;
// So many of those, times 2^-100 or the like, are still a normal double.
constexpr size_t kSafeFactors = 16;

HWY_INLINE DoubleVector all(double value) { return hn::Set(Doubles(), value); }

// One number for each word, as it is worked on and as it is kept.
struct alignas(8 * kWords) Exact {
  double words[kWords];

  HWY_INLINE DoubleVector get() const { return hn::Load(Doubles(), words); }
  HWY_INLINE void set(DoubleVector value) { hn::Store(value, Doubles(), words); }
};

struct alignas(4 * kWords) Kept {
  float words[kWords];

  HWY_INLINE DoubleVector get() const { return hn::PromoteTo(Doubles(), hn::Load(Singles(), words)); }
  HWY_INLINE void set(DoubleVector value) { hn::Store(hn::DemoteTo(Singles(), value), Singles(), words); }
};

// The butterflies of as many stages as fit in `kSize` registers, the first of which pairs values `stride` apart.
template <size_t kSize>
HWY_INLINE void butterflies(Exact* values, size_t q, size_t stride) {
  for (Exact* block = values; block < values + q; block += kSize * stride) {
    for (Exact* first = block; first < block + stride; ++first) {
      DoubleVector x[kSize];
#pragma GCC unroll 8
      for (size_t i = 0; i < kSize; ++i) x[i] = first[i * stride].get();
#pragma GCC unroll 3
      for (size_t half = 1; half < kSize; half *= 2) {
#pragma GCC unroll 4
        for (size_t pair = 0; pair < kSize / 2; ++pair) {
          const size_t i = pair + (pair & (0 - half));
          const DoubleVector difference = hn::Sub(x[i], x[i + half]);
          x[i] = hn::Add(x[i], x[i + half]);
          x[i + half] = difference;
        }
      }
#pragma GCC unroll 8
      for (size_t i = 0; i < kSize; ++i) first[i * stride].set(x[i]);
    }
  }
}

// It is its own inverse, but for a factor of q.
void transform(Exact* values, size_t q) {
  size_t stride = 1;
  for (; q >= 8 * stride && q != 16 * stride; stride *= 8) butterflies<8>(values, q, stride);
  for (; stride < q; stride *= 4) butterflies<4>(values, q, stride);
}

class Passing {
 public:
  Passing(const FieldGraph& graph, const FieldRule& rule, FieldWords& words, Scratch& scratch)
      : graph_(graph),
        rule_(rule),
        words_(words),
        q_(graph.q),
        n_(graph.checks.columns()),
        heard_(scratch.array<Kept>(n_ * q_)),
        messages_(scratch.array<Kept>(graph.checks.ones() * q_)),
        next_(rule.flooding ? scratch.array<Kept>(messages_.size()) : messages_),
        product_(scratch.array<Exact>(q_)),
        of_one_word_(scratch.array<float>(n_ * q_)),
        told_(scratch.array<double>(rule.tells_beliefs ? n_ * q_ : 0)),
        symbols_(scratch.array<uint8_t>(n_ * kWords)) {
    const size_t degree = graph.largest_check();
    spectra_ = scratch.array<Exact>(degree * (q_ + 1));
    scales_ = scratch.array<Exact>(degree);
    before_ = scratch.array<Exact>(degree);
    lanes_.fill(kNowhere);
  }

  void run() {
    for (bool is_first = true; take_words(is_first); is_first = false) {
      for (size_t row = 0; row < graph_.checks.rows(); ++row) update_check(row);
      if (rule_.flooding) std::swap(messages_, next_);
      for (uint32_t& count : iterations_) ++count;
      if (rule_.stops_early || iterations_[0] == rule_.iterations) give_words();
    }
  }

 private:
  // Fills the places that are free, and says whether any has a word.
  bool take_words(bool is_first) {
    Kept stays{};
    bool any_new = false;
    for (size_t word = 0; word < kWords; ++word) {
      stays.words[word] = lanes_[word] != kNowhere ? 1 : 0;
      if (lanes_[word] != kNowhere || (lanes_[word] = words_.take(of_one_word_)) == kNowhere) continue;
      if (is_first && !any_new) {
        for (Kept& chance : heard_) chance.set(all(1));
      }
      for (size_t i = 0; i < heard_.size(); ++i) heard_[i].words[word] = of_one_word_[i];
      iterations_[word] = 0;
      any_new = true;
    }
    if (any_new) {
      const auto goes_on = hn::Gt(hn::Load(Singles(), stays.words), hn::Zero(Singles()));
      for (Kept& message : messages_)
        hn::Store(hn::IfThenElse(goes_on, hn::Load(Singles(), message.words), hn::Set(Singles(), 1)), Singles(),
                  message.words);
    }
    return std::ranges::count(lanes_, kNowhere) < static_cast<long>(kWords);
  }

  // Calls `use(value, chance)` with what was heard of a column times the messages of its edges, but for one.
  template <class Use>
  HWY_INLINE void multiply(size_t column, size_t but_for, const Use& use) {
    const size_t q = q_;
    const Kept* const heard = &heard_[column * q];
    Exact* const product = product_.data();
    const Kept* last = nullptr;
    size_t factors = 0;
    for (const uint32_t edge : graph_.edges[column]) {
      if (edge == but_for) continue;
      if (factors == 1) {
        for (size_t value = 0; value < q; ++value) product[value].set(hn::Mul(heard[value].get(), last[value].get()));
      } else if (factors > 1) {
        for (size_t value = 0; value < q; ++value) product[value].set(hn::Mul(product[value].get(), last[value].get()));
      }
      if (++factors % kSafeFactors == 0) rescale_product();
      last = &messages_[edge * q];
    }
    if (factors == 0) {
      for (size_t value = 0; value < q; ++value) use(value, heard[value].get());
    } else if (factors == 1) {
      for (size_t value = 0; value < q; ++value) use(value, hn::Mul(heard[value].get(), last[value].get()));
    } else {
      for (size_t value = 0; value < q; ++value) use(value, hn::Mul(product[value].get(), last[value].get()));
    }
  }

  // What the channel has ruled out stays so, and nothing else is.
  void rescale_product() {
    DoubleVector largest = all(0);
    for (const Exact& chance : product_) largest = hn::Max(largest, chance.get());
    const DoubleVector scale = hn::Div(all(1), largest);
    for (Exact& chance : product_) {
      const DoubleVector scaled = hn::Max(hn::Mul(chance.get(), scale), all(0x1p-200));
      chance.set(hn::IfThenElseZero(hn::Gt(chance.get(), all(0)), scaled));
    }
  }

  void update_check(size_t row) {
    if (row % 64 == 0) check_for_stop();
    const size_t q = q_;
    const std::span<const uint32_t> columns = graph_.checks[row];
    const size_t first_edge = graph_.checks.starts()[row];
    for (size_t i = 0; i < columns.size(); ++i) {
      Exact* const spectrum = spectrum_of(i);
      const uint8_t* const terms = graph_.terms_of(first_edge + i);
      multiply(columns[i], first_edge + i,
               [=](size_t value, DoubleVector chance) HWY_ATTR { spectrum[terms[value]].set(chance); });
      transform(spectrum, q);
      scales_[i].set(hn::Div(all(1), spectrum[0].get()));
    }
    columns.size() == 4 ? multiply_others<4>(4) : multiply_others<0>(columns.size());
    for (size_t i = 0; i < columns.size(); ++i) {
      Exact* const spectrum = spectrum_of(i);
      const uint8_t* const terms = graph_.terms_of(first_edge + i);
      Kept* const message = &next_[(first_edge + i) * q];
      transform(spectrum, q);
      for (size_t value = 0; value < q; ++value)
        message[value].set(hn::Max(spectrum[terms[value]].get(), all(kLeastMessage)));
    }
  }

  // They are one more than q apart, or they would all meet in the same sets of the cache.
  Exact* spectrum_of(size_t i) { return &spectra_[i * (q_ + 1)]; }

  // Each spectrum becomes the product of the others. The commonest degree is known beforehand, and fits in registers.
  template <size_t kDegree>
  void multiply_others(size_t any_degree) {
    const size_t degree = kDegree != 0 ? kDegree : any_degree;
    const size_t apart = q_ + 1;
    Exact in_registers[kDegree + 1];
    Exact* const before = kDegree != 0 ? in_registers : before_.data();
    const Exact* const scales = scales_.data();
    const DoubleVector one_in_q = all(1 / static_cast<double>(q_));
    for (Exact *column = spectra_.data(), *end = column + q_; column < end; ++column) {
      DoubleVector product = one_in_q;
#pragma GCC unroll 4
      for (size_t i = 0; i < degree; ++i) {
        before[i].set(product);
        product = hn::Mul(product, hn::Mul(column[i * apart].get(), scales[i].get()));
      }
      product = all(1);
#pragma GCC unroll 4
      for (size_t done = 0; done < degree; ++done) {
        const size_t i = degree - 1 - done;
        const DoubleVector own = hn::Mul(column[i * apart].get(), scales[i].get());
        column[i * apart].set(hn::Mul(before[i].get(), product));
        product = hn::Mul(product, own);
      }
    }
  }

  // Writes each word's likeliest symbols. The result is 1 for a word that has a tie.
  Exact decide() {
    Exact tied{};
    for (size_t column = 0; column < n_; ++column) {
      DoubleVector best = all(0);
      DoubleVector second = all(0);
      DoubleVector likeliest = all(0);
      DoubleVector value = all(0);
      multiply(column, kNowhere, [&](size_t, DoubleVector chance) HWY_ATTR {
        likeliest = hn::IfThenElse(hn::Gt(chance, best), value, likeliest);
        second = hn::Max(second, hn::Min(best, chance));
        best = hn::Max(best, chance);
        value = hn::Add(value, all(1));
      });
      tied.set(hn::IfThenElse(hn::Gt(best, hn::Mul(second, all(kClearLead))), tied.get(), all(1)));
      Exact symbols;
      symbols.set(likeliest);
      for (size_t word = 0; word < kWords; ++word)
        symbols_[word * n_ + column] = static_cast<uint8_t>(symbols.words[word]);
    }
    return tied;
  }

  void give_words() {
    const Exact tied = decide();
    for (size_t word = 0; word < kWords; ++word) {
      if (lanes_[word] == kNowhere) continue;
      const std::span<const uint8_t> symbols = symbols_.subspan(word * n_, n_);
      const bool holds = tied.words[word] == 0 && graph_.holds([&](size_t column) { return symbols[column]; });
      if (!holds && iterations_[word] < rule_.iterations) continue;
      if (rule_.tells_beliefs) read_beliefs(word);
      words_.give(lanes_[word], {symbols, holds, iterations_[word], of_one_word_, told_});
      lanes_[word] = kNowhere;
    }
  }

  void read_beliefs(size_t word) {
    for (size_t i = 0; i < heard_.size(); ++i) of_one_word_[i] = heard_[i].words[word];
    std::ranges::fill(told_, 1);
    for (size_t column = 0; column < n_; ++column) {
      const std::span<double> told = told_.subspan(column * q_, q_);
      for (const uint32_t edge : graph_.edges[column]) {
        for (size_t value = 0; value < q_; ++value) told[value] *= messages_[edge * q_ + value].words[word];
        const double scale = 1 / std::ranges::max(told);
        for (double& chance : told) chance = std::max(chance * scale, 0x1p-200);
      }
    }
  }

  const FieldGraph& graph_;
  const FieldRule& rule_;
  FieldWords& words_;
  size_t q_;
  size_t n_;
  std::span<Kept> heard_;     // from the channel, by column and value
  std::span<Kept> messages_;  // from the checks, by edge and value
  std::span<Kept> next_;      // the same, unless it floods
  std::span<Exact> product_;
  std::span<Exact> spectra_;  // these three are for the edges of one check
  std::span<Exact> scales_;
  std::span<Exact> before_;
  std::span<float> of_one_word_;
  std::span<double> told_;
  std::span<uint8_t> symbols_;        // by word and column
  std::array<size_t, kWords> lanes_;  // kNowhere for a place that is free
  std::array<uint32_t, kWords> iterations_{};
};

}  // namespace fecsim::HWY_NAMESPACE::walsh

namespace fecsim::HWY_NAMESPACE {

void field_messages_kernel(const FieldGraph& graph, const FieldRule& rule, FieldWords& words) {
  Scratch scratch;
  walsh::Passing(graph, rule, words, scratch).run();
}

}  // namespace fecsim::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace fecsim {

HWY_EXPORT(field_messages_kernel);

void pass_field_messages(const FieldGraph& graph, const FieldRule& rule, FieldWords& words) {
  HWY_DYNAMIC_DISPATCH(field_messages_kernel)(graph, rule, words);
}

}  // namespace fecsim
#endif
