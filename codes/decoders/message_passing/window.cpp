#include "codes/decoders/message_passing/window.hpp"

#include <cstring>

#include "codes/decoders/soft/fixed_point.hpp"
#include "codes/decoders/soft/values.hpp"
#include "codes/decoders/window/sliding_window.hpp"
#include "codes/graph/coupled_code.hpp"

namespace fecsim {
namespace {

// Drops the first `count` of those that are `used`.
template <class Value>
void slide(std::span<Value> used, size_t count) {
  std::memmove(used.data(), used.data() + count, used.subspan(count).size_bytes());
}

// Which columns and checks are in view while a position is the oldest. The `memory` positions before it are decided,
// but stay for as long as their checks do.
struct View {
  size_t first_position;
  size_t first_row;
  size_t end_row;

  View(const CoupledCode& code, size_t oldest, size_t end)
      : first_position(oldest - std::min(oldest, code.memory())),
        first_row(oldest * code.band_rows()),
        end_row(end == code.layout().positions ? code.checks().rows() : end * code.band_rows()) {}

  size_t edges(const SparseMatrix& checks) const { return checks.starts()[end_row] - checks.starts()[first_row]; }
};

// The most that is ever in view.
struct Room {
  size_t columns;
  size_t edges = 0;

  Room(const CoupledCode& code, size_t width) {
    const Coupled::Layout& layout = code.layout();
    columns = std::min(width + code.memory(), layout.positions) * layout.position_length;
    for (size_t oldest = 0; oldest < layout.positions; ++oldest)
      edges = std::max(edges, View(code, oldest, std::min(oldest + width, layout.positions)).edges(code.checks()));
  }
};

class BeliefWindow : public Window {
 public:
  BeliefWindow(const CoupledCode& code, const MessageRule& rule, const Room& room, float value_of_a_sign,
               const Output& output, Scratch& scratch)
      : code_(code),
        length_(code.layout().position_length),
        rule_(rule),
        value_of_a_sign_(value_of_a_sign),
        output_(output),
        edges_of_room_(room.edges),
        llrs_(scratch.array<PerLane<float>>(room.columns)),
        signs_(scratch.zero_rows(room.columns)),
        decided_(scratch.zero_rows((code.memory() + 1) * length_)),
        messages_(scratch.zero_rows(rows_of_messages(room.edges))) {}

  void enter(size_t position, const Batch& received) override {
    Scratch scratch;
    const SoftValues llrs = llrs_.subspan((position - first_position_) * length_, length_);
    std::ranges::copy(llrs_of(received, value_of_a_sign_, scratch), llrs.begin());
    if (rule_.kind != MessageRule::Kind::fixed_point) return;
    const FixedPoint model(rule_.rounding());
    for (PerLane<float>& bit : llrs) {
      for (float& llr : bit.slots) llr = static_cast<float>(model.integer_of(llr)) / rule_.steps_per_llr;
    }
  }

  ConstRows decide(size_t oldest, size_t end) override {
    const View view(code_, oldest, end);
    const SparseMatrix checks = checks_in(view, end);
    iterate(checks);

    slide(decided_, length_);
    std::ranges::copy(signs_.subspan((oldest - first_position_) * length_, length_), decided_.last(length_).begin());
    const bool is_last = oldest + 1 == code_.layout().positions;
    const ConstRows decided = decided_.last((oldest + 1 - first_position_) * length_);
    for (size_t row = 0; row < (is_last ? checks.rows() : code_.band_rows()); ++row)
      output_.failed[0] |= syndrome_of(checks[row], decided);

    retire_band(checks);
    if (oldest >= code_.memory()) {
      slide(llrs_.first(checks.columns()), length_);
      ++first_position_;
    }
    return decided_.last(length_);
  }

  void finish() override {
    for (size_t lane = 0; lane < kLanes; ++lane) output_.count("iterations", lane, iterations_[lane]);
  }

 private:
  SparseMatrix checks_in(const View& view, size_t end) const {
    std::vector<SparseMatrix::Indices> rows;
    for (size_t row = view.first_row; row < view.end_row; ++row) {
      SparseMatrix::Indices& columns = rows.emplace_back(code_.checks()[row].begin(), code_.checks()[row].end());
      for (uint32_t& column : columns) column -= view.first_position * length_;
    }
    return {(end - view.first_position) * length_, std::move(rows)};
  }

  void iterate(const SparseMatrix& checks) {
    // An input here includes the last messages of checks that have left, so it is as wide as a total.
    MessageRule rule = rule_;
    if (rule.kind == MessageRule::Kind::fixed_point) rule.most_input = rule.most_total.value_or(INT16_MAX);
    GraphBeliefs beliefs{.bits = signs_.first(checks.columns()), .messages = messages_, .resumes = true};
    beliefs.part = PartOfGraph{edges_of_room_, (code_.memory() + 1) * code_.band_rows()};
    pass_messages(checks, rule, llrs_.first(checks.columns()), output_.wanted, beliefs);
    for (size_t lane = 0; lane < kLanes; ++lane) iterations_[lane] += beliefs.iterations[lane];
  }

  // The oldest checks leave, and what they last said joins their columns' inputs.
  void retire_band(const SparseMatrix& checks) {
    const std::span<const uint32_t> columns = checks.entries().first(checks.starts()[code_.band_rows()]);
    for (size_t first_slot = 0; first_slot < kLanes; first_slot += kSlotsOfAGroup) {
      const std::span<int16_t> messages(reinterpret_cast<int16_t*>(messages_.data()) + first_slot * edges_of_room_,
                                        checks.ones() * kSlotsOfAGroup);
      for (size_t edge = 0; edge < columns.size(); ++edge) {
        float* const llrs = &llrs_[columns[edge]].slots[first_slot];
        for (size_t i = 0; i < kSlotsOfAGroup; ++i)
          llrs[i] += static_cast<float>(messages[edge * kSlotsOfAGroup + i]) / rule_.steps_per_llr;
      }
      slide(messages, columns.size() * kSlotsOfAGroup);
      std::ranges::fill(messages.last(columns.size() * kSlotsOfAGroup), 0);
    }
  }

  const CoupledCode& code_;
  size_t length_;
  const MessageRule& rule_;
  float value_of_a_sign_;
  const Output& output_;
  size_t edges_of_room_;
  size_t first_position_ = 0;  // of the columns that are held
  SoftValues llrs_;
  Rows signs_;
  Rows decided_;  // the last positions, with the newest at the end
  Rows messages_;
  std::array<uint64_t, kLanes> iterations_{};
};

class WindowedBeliefDecoder : public SlidingWindowDecoder {
 public:
  WindowedBeliefDecoder(const CoupledCode& code, const MessageRule& rule, size_t width)
      : SlidingWindowDecoder(code, width,
                             {.input = Input::llrs,
                              .value_of_a_sign = llr_of_a_sign(code.shape().rate()),
                              .keeps_estimates = true,
                              .fails_gently = true}),
        code_(code),
        rule_(rule),
        room_(code, width) {
    if (rule.stops_early) traits_.guarantee = Guarantee::of_clean_words();
    traits_.working_bytes = room_.columns * (sizeof(PerLane<float>) + 8 * kBytesOfASlot) +
                            room_.edges * (kLanes * sizeof(int16_t) + kBytesOfASlot);
  }

 private:
  std::unique_ptr<Window> open(const Output& output, Scratch& scratch) const override {
    return std::make_unique<BeliefWindow>(code_, rule_, room_, traits_.value_of_a_sign, output, scratch);
  }

  const CoupledCode& code_;
  MessageRule rule_;
  Room room_;
};

}  // namespace

std::unique_ptr<Decoder> windowed_decoder(const Code& code, const MessageRule& rule, Arguments& arguments) {
  const auto* coupled = dynamic_cast<const CoupledCode*>(&code);
  if (coupled == nullptr) {
    arguments.refuse("window",
                     R"(this {} code has no positions to slide along; leave it out, or use "ldpc_protograph" with )"
                     R"("memory" and "length")",
                     parameters_of(code));
  }
  const size_t width = arguments.count("window");
  if (width <= coupled->memory()) {
    arguments.refuse("window", "a position's checks reach over {} positions, and {} cannot hold them; give at least {}",
                     coupled->memory() + 1, width, coupled->memory() + 1);
  }
  return std::make_unique<WindowedBeliefDecoder>(*coupled, rule, width);
}

}  // namespace fecsim
