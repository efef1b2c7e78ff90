#include "codes/decoders/message_passing/graph_decoder.hpp"

#include "codes/decoders/shifted.hpp"
#include "codes/graph/field_code.hpp"
#include "codes/graph/sparse_code.hpp"

namespace fecsim {

std::unique_ptr<Decoder> on_checks_of(
    const Code& code, const char* decoder,
    const std::function<std::unique_ptr<Decoder>(const Code&, const SparseMatrix&)>& make) {
  if (as_field_code(code) != nullptr)
    refuse(R"("{}" is for binary codes, and this one is over GF({}); use "sum_product")", decoder, code.shape().q);
  if (code.is_on_a_graph() && !own_checks_of(code)) {
    refuse(R"("{}" has no sparse graph to run on in this {} code, and on a dense check matrix it would fail with next )"
           R"(to no noise; use "{}")",
           decoder, parameters_of(code), code.default_decoder());
  }
  if (&code.unshifted() != &code) return with_shift_of(code, on_checks_of(code.unshifted(), decoder, make));
  const std::optional<SparseMatrix> checks = sparse_checks_of(code);
  if (!checks) {
    refuse(R"("{}" needs a binary code with a check matrix, which this {} code is not; use "{}")", decoder,
           parameters_of(code), code.default_decoder());
  }
  return make(code, *checks);
}

}  // namespace fecsim
