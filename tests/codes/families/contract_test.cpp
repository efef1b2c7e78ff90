#include "tests/support/contract.hpp"

#include "codes/combine/concatenation.hpp"
#include "codes/combine/make_decoder.hpp"
#include "codes/combine/registry.hpp"
#include "sim/experiment/experiment.hpp"
#include "tests/support/catch.hpp"
#include "tests/support/samples.hpp"

namespace fecsim {
namespace {

std::vector<std::string> samples() {
  std::vector<std::string> codes = code_samples();
  // CONTRACT_ONLY=bch narrows the test to the samples that mention it.
  if (const char* only = std::getenv("CONTRACT_ONLY")) {
    std::erase_if(codes, [&](const std::string& code) { return code.find(only) == std::string::npos; });
  }
  // CONTRACT_EVERY=10 narrows it to every tenth.
  if (const char* every = std::getenv("CONTRACT_EVERY")) {
    std::ranges::sort(codes);
    std::vector<std::string> chosen;
    for (size_t i = 0; i < codes.size(); i += std::max(std::stoi(every), 1)) chosen.push_back(codes[i]);
    return chosen;
  }
  return codes;
}

// These try many candidates a word, iterate, or only repeat `bounded`, so a longer code meets them only where a sample
// names them.
bool is_too_slow(const std::string& decoder, const Code& code) {
  const Shape& shape = code.shape();
  const bool repeats_bounded =
      decoder == "gmd" && dynamic_cast<const ConcatenatedCode*>(&without_interleavers(code)) == nullptr;
  if (decoder == "sum_product" || decoder == "min_sum" || decoder == "gallager_b") return shape.n > 20;
  if (decoder == "sc" || decoder == "scl" || decoder == "chase_pyndiah") return shape.n > 32;
  if (decoder == "list") return shape.n > 7;
  return (repeats_bounded || decoder == "chase" || decoder == "osd" || decoder == "grand") &&
         shape.n * shape.width() > 16;
}

// Null where the decoder refuses the code.
std::unique_ptr<Decoder> with_defaults(const DecoderFamily& family, const Code& code, Arguments& arguments) {
  for (const Parameter& parameter : family.description.parameters) {
    if (parameter.fallback) arguments.set(parameter.name, *parameter.fallback);
  }
  if (family.description.fill_in) family.description.fill_in(arguments);
  try {
    return make_decoder(family, code, arguments);
  } catch (const InputError&) {
    return nullptr;
  }
}

}  // namespace

TEST_CASE("every code keeps the contract, with every decoder that takes it") {
  for (const std::string& sample : samples()) {
    DYNAMIC_SECTION(sample) {
      const Codec codec = parse_codec(sample);
      check_code_contract(*codec.code);
      // The least CCSDS turbo code would take a minute, so a short one with its encoders is among the samples.
      if (codec.decoder_name == "turbo" && codec.code->shape().n > 1000) continue;
      check_decoder_contract(*codec.code, *codec.decoder, plain_form_of(codec));
      for (const DecoderFamily& family : decoder_families()) {
        CAPTURE(family.description.name);
        if (family.description.name == codec.decoder_name) continue;
        if (is_too_slow(family.description.name, *codec.code)) continue;
        Arguments arguments;
        const auto decoder = with_defaults(family, *codec.code, arguments);
        if (!decoder) continue;
        const size_t positions = arguments.has("positions") ? arguments.count("positions") : 0;
        check_decoder_contract(*codec.code, *decoder,
                               plain_form_of(family.description.name, *codec.code, *decoder, positions));
      }
    }
  }
}

}  // namespace fecsim
