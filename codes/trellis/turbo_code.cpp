#include "codes/trellis/turbo_code.hpp"

#include "codes/core/scratch.hpp"

namespace fecsim {
namespace {

std::vector<Walk> sharing_the_message(std::vector<Walk> walks) {
  const size_t outputs = walks[0].encoder.outputs();
  for (size_t step = 0; step < walks[1].k(); ++step)
    walks[1].places[step * outputs] = walks[0].places[walks[1].reading[step] * outputs];
  return walks;
}

// In the order of their reversed indices, each start of which is evenly spaced.
Positions spread_out(const Positions& places) {
  Positions indices{0};
  for (size_t half = std::bit_ceil(places.size()) / 2; half > 0; half /= 2) {
    for (size_t i = 0, count = indices.size(); i < count; ++i) indices.push_back(indices[i] + half);
  }
  Positions spread;
  for (const size_t i : indices) {
    if (i < places.size()) spread.push_back(places[i]);
  }
  return spread;
}

}  // namespace

TurboCode::TurboCode(size_t n, std::vector<Walk> walks, size_t iterations)
    : TrellisCode(n, sharing_the_message(std::move(walks))), iterations_(iterations) {}

Positions TurboCode::sending_order() const {
  Positions order;
  std::array<Positions, 2> parities;
  for (size_t side = 0; side < 2; ++side) {
    const Walk& walk = walks()[side];
    const size_t outputs = walk.encoder.outputs();
    for (size_t i = 0; i < walk.places.size(); ++i) {
      if (walk.places[i] == shape().n) continue;
      const bool is_tail = i >= walk.k() * outputs;
      if (!is_tail && i % outputs != 0) {
        parities[side].push_back(walk.places[i]);
      } else if (is_tail || side == 0) {
        order.push_back(walk.places[i]);
      }
    }
    parities[side] = spread_out(parities[side]);
  }
  for (size_t i = 0; i < std::max(parities[0].size(), parities[1].size()); ++i) {
    for (const Positions& parity : parities) {
      if (i < parity.size()) order.push_back(parity[i]);
    }
  }
  return order;
}

CheckedTurboCode::CheckedTurboCode(std::shared_ptr<const TurboCode> turbo, std::shared_ptr<const Code> crc,
                                   const CrcModel& model)
    : DenseOnDemand({.n = turbo->shape().n, .k = crc->shape().k}),
      turbo_(std::move(turbo)),
      crc_(std::move(crc)),
      model_(model) {
  if (&crc_->unshifted() != crc_.get())
    linear_ = std::make_unique<CheckedTurboCode>(turbo_, std::shared_ptr<const Code>(crc_, &crc_->unshifted()), model);
}

void CheckedTurboCode::encode_batch(const Batch& messages, const Batch& words) const {
  Scratch scratch;
  const Batch blocks = scratch.batch(crc_->shape().n, 1);
  crc_->encode_batch(messages, blocks);
  turbo_->encode_batch(blocks, words);
}

void CheckedTurboCode::read_messages(const Batch& words, const Batch& messages) const {
  Scratch scratch;
  const Batch blocks = scratch.batch(crc_->shape().n, 1);
  turbo_->read_messages(words, blocks);
  std::ranges::copy(blocks.bits.first(shape().k), messages.bits.begin());
}

}  // namespace fecsim
