#include "sim/methods/two_stage/weave.hpp"

#include <cmath>
#include <list>
#include <mutex>
#include <numeric>

#include "codes/analysis/probing.hpp"
#include "sim/estimate/binomial.hpp"

namespace fecsim {
namespace {

// The share of all words that lie within t of a codeword.
double share_near_codewords(const Shape& shape, size_t t) {
  const auto q = static_cast<long double>(shape.q);
  const long double log_codewords = shape.log2_size() * std::log(2.0L);
  long double share = 0;
  for (size_t e = 0; e <= std::min(t, shape.n); ++e)
    share += std::exp(log_codewords + log_choose(shape.n, e) + e * std::log(q - 1) - shape.n * std::log(q));
  return static_cast<double>(share);
}

void lay_out_words(const Concatenation& parts, const std::vector<bool>& is_of_message, Weave& weave) {
  const Shape& inner = parts.inner_code(0).shape();
  const size_t block_bits = inner.trial_message_length() * inner.message_width();
  const size_t run_bits = weave.blocks * block_bits;
  weave.symbol_bits = parts.blocks() * block_bits / parts.stream().shape().trial_length();

  std::map<Layout, size_t> numbers;
  for (size_t word = 0; word < parts.depth(); ++word) {
    std::map<size_t, Layout> by_run;
    for (size_t position = 0; position < is_of_message.size(); ++position) {
      const size_t first = (position * parts.depth() + word) * weave.symbol_bits;
      const size_t end = first + weave.symbol_bits;
      for (size_t start = first / run_bits * run_bits; start < end; start += run_bits) {
        Layout& layout = by_run[start];
        layout.pieces.push_back(
            {std::max(first, start) - start, std::min(end - start, run_bits), is_of_message[position]});
        layout.has_head |= first < start;
        layout.has_tail = end - start > run_bits;
      }
    }
    Positions sequence;
    for (const auto& [start, layout] : by_run) {
      const auto [place, is_new] = numbers.try_emplace(layout, numbers.size());
      if (is_new) weave.layouts.push_back(layout);
      sequence.push_back(place->second);
    }
    weave.words[sequence] += 1 / static_cast<double>(parts.depth());
  }
}

Weave weave_through(const Concatenation& parts, size_t period) {
  const Code& outer = *parts.outer().code;
  const Traits traits = parts.outer().decoder()->traits();
  const Positions places = message_places(outer);
  std::vector<bool> is_of_message(outer.shape().n);
  for (const size_t place : places) {
    if (place != kNowhere) is_of_message[place] = true;
  }
  Weave weave{.blocks = period / std::gcd(period, parts.block_length() * parts.inner_code(0).shape().width()),
              .outer = traits.guarantee,
              .miscorrected = share_near_codewords(outer.shape(), traits.guarantee.t),
              .delivers_message_as_it_is = !traits.keeps_estimates && std::ranges::count(places, kNowhere) == 0,
              .n = outer.shape().n,
              .differs = 1 - 1 / static_cast<double>(outer.shape().q)};
  lay_out_words(parts, is_of_message, weave);
  return weave;
}

}  // namespace

void Layout::note(size_t piece, Fate fate, Harm& harm) const {
  if (has_tail && piece + 1 == pieces.size()) {
    harm.tail = fate;
  } else if (has_head && piece == 0) {
    harm.head = fate;
  } else {
    ++(fate == Fate::wrong ? harm.errors : harm.erasures);
  }
}

Harm Layout::worst() const {
  Harm harm;
  for (size_t piece = 0; piece < pieces.size(); ++piece) note(piece, Fate::wrong, harm);
  return harm;
}

double Weave::within(size_t symbols) const {
  return symbols >= n ? 1 : static_cast<double>(binomial_at_least(n, n - symbols, 1 - differs));
}

// Every task needs it, and at a great depth it costs more than the task's trials.
std::shared_ptr<const Weave> weave_of(const Codec& codec, size_t period) {
  struct Known {
    std::weak_ptr<const Decoder> decoder;
    size_t period;
    std::shared_ptr<const Weave> weave;
  };
  static std::mutex mutex;
  static std::list<Known> known;
  const std::scoped_lock lock(mutex);
  known.remove_if([](const Known& one) { return one.decoder.expired(); });
  for (const Known& one : known) {
    if (one.period == period && one.decoder.lock() == codec.decoder) return one.weave;
  }
  known.push_front(
      {codec.decoder, period, std::make_shared<Weave>(weave_through(inner_stage_of(codec)->parts(), period))});
  return known.front().weave;
}

}  // namespace fecsim
