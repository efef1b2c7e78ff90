#include "codes/graph/coupled_code.hpp"

namespace fecsim {
namespace {

Coupled::Layout layout_of(const SparseCode& code, size_t length) {
  const Positions& information = code.information();
  Coupled::Layout layout{.position_length = code.shape().n / length, .positions = length, .message_starts = {}};
  for (size_t position = 0; position <= length; ++position) {
    const auto first = std::ranges::lower_bound(information, position * layout.position_length);
    layout.message_starts.push_back(first - information.begin());
  }
  return layout;
}

}  // namespace

CoupledCode::CoupledCode(const SparseMatrix& checks, const Positions& unsent, size_t length, size_t memory)
    : SparseCode(checks, StagedEncoder(checks, unsent, checks.columns() / length)),
      Coupled(layout_of(*this, length)),
      memory_(memory) {}

void CoupledCode::read_position(size_t position, ConstRows bits, Rows message) const {
  const size_t first = layout().message_starts[position];
  for (size_t i = 0; i < message.size(); ++i)
    message[i] = bits[information()[first + i] - position * layout().position_length];
}

}  // namespace fecsim
