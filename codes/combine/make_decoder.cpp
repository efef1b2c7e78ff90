#include "codes/combine/make_decoder.hpp"

#include "codes/algebra/linear_code.hpp"
#include "codes/analysis/probing.hpp"
#include "codes/combine/erasures_through_mother.hpp"
#include "codes/core/wrapper.hpp"
#include "codes/decoders/arithmetic.hpp"
#include "codes/decoders/registry.hpp"
#include "codes/positions/position_map.hpp"
#include "codes/trellis/turbo_code.hpp"

namespace fecsim {
namespace {

std::unique_ptr<Decoder> for_code_itself(const DecoderFamily& family, const Code& code, Arguments& arguments) {
  const std::string& name = family.description.name;
  if (code.shape().metric != Metric::hamming) return arithmetic_decoder(name, code, arguments);
  const auto is_named = [&](const DecoderFamily& basic) { return basic.description.name == name; };
  if (code.shape().words_per_trial > 1 && name != code.default_decoder() &&
      std::ranges::any_of(basic_decoder_families(), is_named)) {
    refuse(R"("{}" takes one word at a time, and this code sends {} together; use "{}")", name,
           code.shape().words_per_trial, code.default_decoder());
  }
  return family.make(code, arguments);
}

// Reed's steps, or the stages of a concatenation, do far better than the general algorithm of the same name.
std::unique_ptr<Decoder> on_structure_of_mother(const DecoderFamily& family, const Wrapper& wrapper,
                                                const Decoder& as_sent, Arguments arguments) {
  try {
    std::shared_ptr<const Decoder> of_mother = make_decoder(family, wrapper.inner(), arguments);
    const bool has_parts = !of_mother->traits().soft_parts.empty();
    std::unique_ptr<Decoder> whole = wrapper.around(std::move(of_mother));
    return has_parts || whole->guarantee().t > as_sent.guarantee().t ? std::move(whole) : nullptr;
  } catch (const InputError&) {
    return nullptr;
  }
}

// A refusal with a place is about the decoder's own arguments, which the mother must not excuse.
std::unique_ptr<Decoder> as_sent_or_through_mother(const DecoderFamily& family, const Wrapper& wrapper,
                                                   Arguments& arguments) {
  const Arguments given = arguments;
  try {
    std::unique_ptr<Decoder> as_sent = for_code_itself(family, *wrapper.as_sent(), arguments);
    std::unique_ptr<Decoder> better =
        family.gains_by_structure ? on_structure_of_mother(family, wrapper, *as_sent, given) : nullptr;
    return better ? std::move(better) : std::move(as_sent);
  } catch (const InputError& as_sent) {
    if (as_sent.has_place() || (family.needs_no_structure && wrapper.positions()->ignores_symbols())) throw;
    try {
      return wrapper.around(make_decoder(family, wrapper.inner(), arguments = given));
    } catch (const InputError& of_mother) {
      throw of_mother.has_place() ? of_mother : as_sent;
    }
  }
}

// An LT code may have too few sums. A decoder of its words as they are sent would then promise too much.
bool has_ambiguous_words(const Code& code) { return code.is_on_a_graph() && !reads_without(code, {}); }

}  // namespace

Arguments with_defaults_for(const Code& code, const DecoderFamily& family, Arguments arguments) {
  if (const Wrapper* wrapper = code.wrapper()) return with_defaults_for(wrapper->inner(), family, std::move(arguments));
  const TurboCode* turbo = turbo_part(code);
  if (turbo != nullptr && family.description.name == "turbo" && arguments.is_default("iterations"))
    arguments.set_default("iterations", static_cast<int64_t>(turbo->iterations()));
  return arguments;
}

std::unique_ptr<Decoder> make_decoder(const DecoderFamily& family, const Code& code, Arguments& arguments) {
  arguments = with_defaults_for(code, family, std::move(arguments));
  if (const auto* segmented = dynamic_cast<const Segmented*>(&code))
    return segmented->decoder_of_blocks([&](const Code& block) { return make_decoder(family, block, arguments); });
  const Wrapper* wrapper = code.wrapper();
  if (wrapper == nullptr) return for_code_itself(family, code, arguments);
  // Detection is of the word that was sent, with no position filled in and no vote taken.
  if (family.description.name == "detect" && !wrapper->only_reorders() && !code.shape().has_feedback()) {
    if (has_ambiguous_words(code))
      refuse(R"("detect" cannot read this {} code, in which two messages share a word; send more symbols)",
             parameters_of(code));
    return for_code_itself(family, code, arguments);
  }
  const auto through_mother = [&] { return wrapper->around(make_decoder(family, wrapper->inner(), arguments)); };
  if (wrapper->as_sent() == nullptr || (code.is_on_a_graph() && !family.needs_no_structure) ||
      has_ambiguous_words(code))
    return through_mother();
  if (family.description.name == "erasure" && solves_through_mother(code))
    return as_linear(code) != nullptr ? solving_as_sent(code, through_mother()) : through_mother();
  return as_sent_or_through_mother(family, *wrapper, arguments);
}

}  // namespace fecsim
