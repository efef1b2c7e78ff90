#include "codes/combine/make_decoder.hpp"

#include "codes/core/wrapper.hpp"
#include "codes/decoders/arithmetic.hpp"
#include "codes/decoders/registry.hpp"

namespace fecsim {

std::unique_ptr<Decoder> make_decoder(const DecoderFamily& family, const Code& code, Arguments& arguments) {
  const std::string& name = family.description.name;
  // Detection is of the word that was sent, with no position filled in and no vote taken.
  const Wrapper* wrapper = as_wrapper(code);
  if (wrapper != nullptr && (name != "detect" || wrapper->only_reorders()))
    return wrapper->around(make_decoder(family, wrapper->inner(), arguments));
  if (code.shape().metric != Metric::hamming) return arithmetic_decoder(name, code, arguments);
  const auto is_named = [&](const DecoderFamily& basic) { return basic.description.name == name; };
  if (code.shape().words_per_trial > 1 && name != code.default_decoder() &&
      std::ranges::any_of(basic_decoder_families(), is_named)) {
    refuse(R"("{}" takes one word at a time, and this code sends {} together; use "{}")", name,
           code.shape().words_per_trial, code.default_decoder());
  }
  return family.make(code, arguments);
}

}  // namespace fecsim
