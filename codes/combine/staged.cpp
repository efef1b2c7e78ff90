#include "codes/combine/staged.hpp"

#include "codes/core/family.hpp"

namespace fecsim {
namespace {

std::unique_ptr<Decoder> make_staged(const Code& code, Arguments&) {
  if (const auto* staged = dynamic_cast<const StagedCode*>(&code)) return staged->staged_decoder(code);
  refuse(R"("staged" needs a code with an inner and an outer part, and this {} code has none; use "{}")",
         parameters_of(code), code.default_decoder());
}

}  // namespace

DecoderFamily staged_family() {
  return {{.name = "staged",
           .summary = "Runs each part's own decoder, inner first. A failed inner word is erased or passed on, as the "
                      "code's inner_failure says.",
           .parameters = {},
           .example = R"("staged")"},
          make_staged};
}

}  // namespace fecsim
