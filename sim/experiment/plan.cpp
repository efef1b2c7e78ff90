#include "sim/experiment/plan.hpp"

namespace fecsim {

void connect(const Codec& codec, Point& point) {
  if (codec.decoder->input() == Input::llrs) {
    std::optional<Likelihoods> likelihoods = point.channel->likelihoods({codec.code->shape()});
    if (!likelihoods) {
      refuse(R"("{}" takes LLRs, and this channel has no law that gives them; use a decoder of hard decisions)",
             codec.decoder_name);
    }
    point.likelihoods = std::make_shared<const Likelihoods>(std::move(*likelihoods));
  }
  if (point.likelihoods || decodes_softly(codec, point)) codec.decoder->prepare_for_soft_input();
}

}  // namespace fecsim
