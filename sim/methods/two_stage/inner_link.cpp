#include "sim/methods/two_stage/inner_link.hpp"

#include <cmath>
#include <numeric>

#include "channels/llrs.hpp"
#include "channels/noise_level.hpp"
#include "channels/units.hpp"
#include "codes/core/split_mix.hpp"
#include "codes/core/stop.hpp"
#include "codes/simd/counting.hpp"
#include "codes/simd/rows.hpp"
#include "sim/estimate/binomial.hpp"
#include "sim/link/chain.hpp"

namespace fecsim {
namespace {

// A long run has many likely numbers of hits, and neighbours among them differ little.
std::vector<Band> bands_of(const HitUses& uses) {
  const double mean = static_cast<double>(uses.count) * uses.p_hit;
  const auto width = static_cast<size_t>(std::max(1.0, std::sqrt(mean * (1 - uses.p_hit)) / 2));
  std::vector<Band> bands;
  for (size_t first = 0; first <= uses.count; first += width) {
    Band band{first, std::min(first + width, uses.count + 1)};
    for (size_t hits = first; hits < band.end; ++hits)
      band.weight += static_cast<double>(binomial_probability(uses.count, hits, uses.p_hit));
    if (band.weight >= std::numeric_limits<double>::min()) {
      bands.push_back(band);
    } else if (!bands.empty()) {
      break;
    }
  }
  return bands;
}

// The front of a shuffle is uniform whatever the order before it, so the lanes share one list.
PlaceHits placings_within(const Band& band, const HitUses& uses) {
  std::vector<double> borders;
  long double below = 0;
  for (size_t hits = band.first; hits + 1 < band.end; ++hits)
    borders.push_back(static_cast<double>(below += binomial_probability(uses.count, hits, uses.p_hit) / band.weight));
  return [borders, fewest = band.first](Rows hits, RandomStream& random) {
    Positions order = complement({}, hits.size());
    for (size_t lane = 0; lane < kLanes; ++lane) {
      const size_t more = borders.empty() ? 0 : std::ranges::upper_bound(borders, random.uniform()) - borders.begin();
      for (size_t i = 0; i < fewest + more; ++i) {
        std::swap(order[i], order[i + random.below(order.size() - i)]);
        hits[order[i]].flip(lane);
      }
    }
  };
}

// `erased` has a row for each of some equal pieces of `wrong`, or none.
void count_harms(const Weave& weave, ConstRows wrong, ConstRows erased, HarmCounts& counts) {
  const size_t bits_a_flag = erased.empty() ? 0 : wrong.size() / erased.size();
  std::vector<std::pair<Harm, uint64_t>> lanes(kLanes);
  for (size_t number = 0; number < weave.layouts.size(); ++number) {
    const Layout& layout = weave.layouts[number];
    Row harmed{};
    for (size_t i = 0; i < layout.pieces.size(); ++i) {
      const Layout::Piece& piece = layout.pieces[i];
      Row spoilt{};
      Row lost{};
      for (size_t bit = piece.first; bit < piece.end; ++bit) {
        spoilt |= wrong[bit];
        if (!erased.empty()) lost |= erased[bit / bits_a_flag];
        if (piece.is_of_message) wrong[bit].for_each_lane([&](size_t lane) { ++lanes[lane].second; });
      }
      (spoilt | lost).for_each_lane([&](size_t lane) {
        layout.note(i, lost[lane] ? Fate::erased : Fate::wrong, lanes[lane].first);
      });
      harmed |= spoilt | lost;
    }
    harmed.for_each_lane([&](size_t lane) {
      const auto [harm, bits] = std::exchange(lanes[lane], {});
      counts[{number, harm}] += {1, {bits, static_cast<double>(bits * bits)}};
    });
  }
}

}  // namespace

size_t period_of(const Channel& channel) {
  return channel.signal() != nullptr ? channel.bits_per_symbol() : std::max<size_t>(1, unit_bits_of(channel.law()));
}

InnerLink::InnerLink(const Curve& curve, size_t point)
    : point_(curve.points.at(point)), weave_(weave_of(curve.codec, period_of(*point_.channel))) {
  const InnerStage& stage = *inner_stage_of(curve.codec);
  const Channel& channel = *point_.channel;
  const Shape run{.q = stage.parts().shape().q, .n = weave_->blocks * stage.parts().block_length()};
  const bool is_soft = decodes_softly(curve.codec, point_);
  uses_ =
      is_soft || channel.signal() != nullptr ? uses_of_gaussian_noise(channel, run) : uses_of_law(channel.law(), run);
  bands_ = bands_of(uses_);
  for (Band& band : bands_) {
    // A guarantee is for hard decisions. Values keep it where every sign is right, but LLRs can be too weak to read.
    if (is_soft && (band.end > 1 || point_.likelihoods)) break;
    const std::optional<Damage> damage = uses_.damage(band.end - 1);
    band.is_claimed = damage && stage.inner_decoder().survives(*damage);
  }
}

bool InnerLink::is_noiseless() const {
  const Damage worst = point_.channel->worst_damage();
  return worst.errors + worst.erasures == 0;
}

Point InnerLink::point_within(size_t stratum) const {
  return {.channel = uses_.channel_given(placings_within(bands_.at(stratum), uses_)),
          .likelihoods = {},
          .stream_key = SplitMix(point_.stream_key).ahead(stratum),
          .shard = point_.shard};
}

HarmCounts run_inner_words(Task& task, uint64_t seed) {
  const Codec& codec = task.of->codec;
  const Point& point = task.of->points[task.point];
  const Point& source = *task.source;
  const InnerStage& stage = *inner_stage_of(codec);
  const Code& code = stage.parts().inner_code(0);
  const std::shared_ptr<const Weave> weave = weave_of(codec, period_of(*point.channel));
  const size_t n = code.shape().trial_length();
  const size_t k = code.shape().trial_message_length();

  const NoiseInForce in_force(point.noise.get());
  HarmCounts counts;
  task.tally = {.trials = task.end - task.first};
  for (uint64_t batch = task.first / kLanes; batch * kLanes < task.end; ++batch) {
    check_for_stop();
    Scratch scratch;
    RandomStream random({.seed = seed, .point = source.stream_key, .batch = source.shard.batch(batch)});
    const Batch sent = scratch.batch(weave->blocks * k, code.shape().message_width());
    const Batch words = room_for_received(codec, point, weave->blocks * n, scratch);
    draw_messages(code, random, sent);
    for (size_t i = 0; i < weave->blocks; ++i) code.encode_batch(sent.slice(i * k, k), words.slice(i * n, n));
    cross_channel(point, *source.channel, words, random);
    if (batch * kLanes == task.first) task.digests.received = digest_of_received(words, Row::filled(true));

    const Output output{scratch.batch_like(sent, sent.length()),
                        scratch.rows(weave->blocks * code.shape().words_per_trial)};
    const Rows erased = stage.decode_blocks(words, output, scratch);
    const Rows wrong = output.messages.bits;
    xor_rows(sent.bits, wrong, wrong);
    const Row harmed = or_all(wrong) | or_all(erased);
    if (!harmed.any()) continue;
    if (counts.empty()) {
      task.digests.batch = batch;
      task.digests.errors = digest_of(wrong, harmed) + 3 * digest_of(erased, harmed);
    }
    task.tally.word_errors.sum += count_moments({&harmed, 1}, harmed).sum;
    count_harms(*weave, wrong, erased, counts);
  }
  return counts;
}

}  // namespace fecsim
