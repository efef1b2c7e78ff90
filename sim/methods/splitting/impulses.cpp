#include "sim/methods/splitting/impulses.hpp"

#include <set>

#include "codes/simd/rows.hpp"
#include "sim/methods/splitting/growth.hpp"

namespace fecsim {
namespace {

using Leads = std::vector<Lead>;

size_t batches_for_lanes(size_t lanes, size_t most) { return std::min((lanes + kLanes - 1) / kLanes, most); }

// From each source.
size_t leads_wanted(const Testbed& testbed) { return std::clamp<size_t>(2 * testbed.bits(), 32, 512); }

Leads leads_from_graph(const Testbed& testbed, const MotherGraph& graph) {
  constexpr size_t kWorkANode = 10000;
  constexpr size_t kMostWork = 40'000'000;
  const Positions roots = graph.roots();
  if (roots.empty()) return {};
  const Growth growth{.for_erasures = testbed.noise.kind() == ChainNoise::Kind::erasures,
                      .work = std::min(kWorkANode * graph.length(), kMostWork) / roots.size(),
                      .wanted = 4 + 2 * leads_wanted(testbed) / roots.size()};
  Leads leads;
  for (Leads& grown : testbed.share_out(roots.size(), [&](size_t i) { return grow_sets(graph, roots[i], growth); }))
    std::ranges::move(grown, std::back_inserter(leads));
  return leads;
}

// The lightest of these words, each as its ones.
Leads lightest_of(ConstRows words, size_t count) {
  std::array<uint32_t, kLanes> weights{};
  Row light = Row::filled(true);
  Leads leads(kLanes);
  for (const Row& row : words) {
    (row & light).for_each_lane([&](size_t lane) { light.set(lane, ++weights[lane] <= kMostNodes); });
  }
  for (size_t bit = 0; bit < words.size(); ++bit)
    (words[bit] & light).for_each_lane([&](size_t lane) { leads[lane].nodes.push_back(bit); });
  std::erase_if(leads, [](const Lead& lead) { return lead.nodes.empty(); });
  for (Lead& lead : leads) lead.cost = lead.nodes.size();
  std::ranges::sort(leads);
  leads.resize(std::min(count, leads.size()));
  return leads;
}

// The codewords of one message bit, and of two that are ever further apart. They are the lightest of most trellis and
// polar codes, and take no decoder.
Leads leads_from_encoder(const Testbed& testbed) {
  constexpr size_t kWidestGap = 128;
  const Code& code = *testbed.codec.code;
  const Shape& shape = code.shape();
  if (!std::has_single_bit(shape.message_q) || shape.issued != 0) return {};
  const size_t k = shape.trial_message_length() * shape.message_width();
  const auto light_words = [&](size_t batch) {
    Scratch scratch;
    const Batch messages{.bits = scratch.zero_rows(k), .width = shape.message_width()};
    const Batch of_zeros = scratch.batch(shape.trial_length(), shape.width());
    const Batch words = scratch.batch(shape.trial_length(), shape.width());
    code.encode_batch(messages, of_zeros);
    for (size_t lane = 0, i = batch * kLanes; lane < kLanes; ++lane, ++i) {
      messages.bits[i % k].set(lane, true);
      messages.bits[(i + i / k) % k].set(lane, true);
    }
    code.encode_batch(messages, words);
    xor_rows(words.bits, of_zeros.bits, words.bits);
    return lightest_of(words.bits, leads_wanted(testbed));
  };
  Leads leads;
  for (Leads& some : testbed.share_out(batches_for_lanes(k * std::min(k / 2 + 1, kWidestGap), 512), light_words))
    std::ranges::move(some, std::back_inserter(leads));
  return leads;
}

// A bit that shares a check with this one; or, with no graph, one that is near it.
size_t bit_beside(size_t bit, const Testbed& testbed, RandomStream& random) {
  constexpr uint32_t kNear = 16;
  const auto one_of = [&](std::span<const uint32_t> all) { return all[random.below(all.size())]; };
  const MotherGraph* graph = testbed.diagnosis.graph();
  if (graph == nullptr) return (bit + 1 + random.below(random.below(2) == 0 ? kNear : testbed.bits())) % testbed.bits();
  const size_t node = graph->positions.sent()[bit];
  if (node == kNowhere || graph->columns[node % graph->length()].empty()) return bit;
  const size_t column = node % graph->length();
  const auto copies = graph->positions.copies_of(node - column + one_of(graph->checks[one_of(graph->columns[column])]));
  return copies.empty() ? bit : copies.front();
}

// Where the decoder ends after a few bits are hit hard, and the others not at all (Berrou; Cole and others).
Leads leads_from_decoder(const Testbed& testbed) {
  constexpr size_t kImpulsesABit = 32;
  const MotherGraph* graph = testbed.diagnosis.graph();
  const bool is_soft = testbed.noise.kind() == ChainNoise::Kind::gaussian;
  const Positions firsts = graph != nullptr ? graph->places_of(graph->roots()) : complement({}, testbed.bits());
  if (firsts.empty()) return {};

  const auto draw = [&](size_t batch, RandomStream& random, SoftValues values) {
    // The other bits are faint, so that a decoder which clips its input still feels the impulse.
    constexpr float kFaint = 0.4F;
    for (PerLane<float>& bit : values) bit.slots.fill(is_soft ? kFaint - 1 : 0);
    for (size_t lane = 0; lane < kLanes; ++lane) {
      const size_t first = firsts[(batch * kLanes + lane) % firsts.size()];
      const size_t hits = is_soft ? 1 + random.below(2) * random.below(4) : 1 + random.below(6);
      const auto size = static_cast<float>(kFaint * 2 * std::pow(32.0 / static_cast<double>(hits), random.uniform()));
      for (size_t hit = 0; hit < hits; ++hit)
        values[hit == 0 ? first : bit_beside(first, testbed, random)][lane] = is_soft ? -1 - size : 1;
    }
  };
  const auto judge = [&](size_t, const Chain& chain, SoftValues values) {
    Leads leads;
    for (auto& [lane, set] : testbed.diagnosis.failures(chain)) {
      const size_t sent = graph != nullptr ? graph->places_of(set.nodes).size() : set.nodes.size();
      if (sent > 0) leads.push_back({cost_of_set(sent, set.way.b), std::move(set.nodes)});
      if (is_soft) continue;
      // Hits that fail are a lead in themselves.
      Positions hits;
      for (size_t bit = 0; bit < values.size(); ++bit) {
        if (values[bit][lane] > 0) hits.push_back(graph != nullptr ? graph->positions.sent()[bit] : bit);
      }
      std::erase(hits, kNowhere);
      leads.push_back({hits.size() * (testbed.noise.kind() == ChainNoise::Kind::flips ? 2 : 1), hits});
    }
    return leads;
  };
  Leads leads;
  const size_t batches = batches_for_lanes(kImpulsesABit * std::max(firsts.size(), testbed.bits() / 4), 128);
  for (Leads& some : testbed.run(Testbed::impulses, 0, batches, draw, judge))
    std::ranges::move(some, std::back_inserter(leads));
  return leads;
}

// The cheapest from each source, with one of each class under the symmetry.
std::vector<Positions> all_leads(const Testbed& testbed) {
  const MotherGraph* graph = testbed.diagnosis.graph();
  std::vector<Positions> sets;
  std::set<Positions> met;
  std::array sources{graph != nullptr ? leads_from_graph(testbed, *graph) : leads_from_encoder(testbed),
                     leads_from_decoder(testbed)};
  for (Leads& leads : sources) {
    std::ranges::sort(leads);
    const size_t end = sets.size() + leads_wanted(testbed);
    for (const auto& [cost, nodes] : leads) {
      if (sets.size() == end) break;
      if (!nodes.empty() && met.insert(graph != nullptr ? graph->class_of(nodes) : nodes).second) sets.push_back(nodes);
    }
  }
  return sets;
}

// For each set of bits, the least of a range of pushes that makes the decoder fail, with the point's noise on the other
// bits; or 0 if none does.
std::vector<double> least_pushes(const Testbed& testbed, const std::vector<Positions>& sets) {
  constexpr size_t kPushes = 16;
  constexpr size_t kSets = kLanes / kPushes;
  const bool is_soft = testbed.noise.kind() == ChainNoise::Kind::gaussian;
  const auto push_of = [&](const Positions& bits, size_t step) {
    const auto size = static_cast<double>(bits.size());
    const double share = static_cast<double>(step + 1) / kPushes;
    return is_soft ? -0.45 - 1.6 * share : std::ceil(size * share) / size;
  };
  const auto draw = [&](size_t batch, RandomStream& random, SoftValues values) {
    testbed.noise.draw(testbed.level, random, values);
    for (size_t lane = 0; lane < kLanes && batch * kSets + lane / kPushes < sets.size(); ++lane) {
      const Positions& bits = sets[batch * kSets + lane / kPushes];
      testbed.noise.set_mean(push_of(bits, lane % kPushes), bits, lane, random, values);
    }
  };
  const auto judge = [](size_t, const Chain& chain, SoftValues) { return decode_and_find_failures(chain); };
  const std::vector<Row> failing = testbed.run(Testbed::screening, 0, (sets.size() + kSets - 1) / kSets, draw, judge);
  std::vector<double> pushes(sets.size());
  for (size_t i = 0; i < sets.size(); ++i) {
    for (size_t step = kPushes; step-- > 0;) {
      if (failing[i / kSets][i % kSets * kPushes + step]) pushes[i] = push_of(sets[i], step);
    }
  }
  return pushes;
}

}  // namespace

std::vector<Suspect> find_suspects(const Testbed& testbed) {
  // Every sample is weighed against every image.
  const size_t most_bits = std::clamp<size_t>(32 * testbed.bits(), 2048, 65536);
  const MotherGraph* graph = testbed.diagnosis.graph();
  const auto bits_of = [&](const Positions& nodes) { return graph != nullptr ? graph->places_of(nodes) : nodes; };
  const std::vector<Positions> sets = all_leads(testbed);
  std::vector<Positions> bits(sets.size());
  std::ranges::transform(sets, bits.begin(), bits_of);
  const std::vector<double> pushes = least_pushes(testbed, bits);

  Positions order = complement({}, sets.size());
  std::erase_if(order, [&](size_t i) { return pushes[i] == 0; });
  std::ranges::stable_sort(order, {}, [&](size_t i) {
    return static_cast<double>(bits[i].size()) * testbed.noise.tilt_to(pushes[i], testbed.level).surprise();
  });
  std::vector<Suspect> suspects;
  size_t taken = 0;
  for (const size_t i : order) {
    Suspect suspect{.push = pushes[i]};
    for (const Positions& image : graph != nullptr ? graph->images_of(sets[i]) : std::vector(1, sets[i])) {
      if (taken < most_bits) taken += suspect.images.emplace_back(bits_of(image)).size();
    }
    std::erase(suspect.images, Positions());
    if (!suspect.images.empty()) suspects.push_back(std::move(suspect));
    if (taken >= most_bits) break;
  }
  return suspects;
}

}  // namespace fecsim
