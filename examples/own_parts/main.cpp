// The fecsim command, with a code, two decoders and a channel more.
#include <fecsim/parts.hpp>
#include <fecsim/run.hpp>

fecsim::CodeFamily rectangle_family();
fecsim::DecoderFamily guess_family();
fecsim::DecoderFamily flipping_family();
fecsim::ChannelFamily sticky_family();

int main(int argc, char** argv) {
  fecsim::add_code(rectangle_family());
  fecsim::add_decoder(guess_family());
  fecsim::add_decoder(flipping_family());
  fecsim::add_channel(sticky_family());
  return fecsim::run_program(argc, argv);
}
