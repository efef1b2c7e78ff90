// A channel on which an error, once begun, tends to go on.
#include <fecsim/parts.hpp>

using namespace fecsim;

class Sticky : public BitChannel {
 public:
  Sticky(const Link& link, const Arguments& arguments)
      : BitChannel(link, Hit::flips, arguments), start_(arguments.real("start")), stay_(arguments.real("stay")) {}

  // Optional. It brings "stratified", exact rates and the capacity.
  NoiseLaw law() const override {
    return MarkovHits{.transitions = {1 - start_, start_, 1 - stay_, stay_},
                      .stationary = {1 - share_wrong(), share_wrong()},
                      .p_hit = {0, 1}};
  }

 private:
  double share_wrong() const { return start_ / (start_ + 1 - stay_); }

  // A row holds one bit of each of 512 trials.
  void flip_hits(Rows bits, RandomStream& random) const override {
    const auto draw = [&](double p) {
      Row row{};
      random.flip(p, {&row, 1});
      return row;
    };
    Row wrong = draw(share_wrong());
    for (Row& row : bits) {
      row ^= wrong;
      const Row stays = wrong & draw(stay_);
      wrong = stays | (~wrong & draw(start_));
    }
  }

  double start_;
  double stay_;
};

ChannelFamily sticky_family() {
  return {{.name = "sticky",
           .summary = "Flips bits in runs.",
           .parameters = {Parameter::probability("start", "probability that a run starts"),
                          Parameter::real("stay", "probability that it goes on", 0, 0.999)},
           .example = R"({"type": "sticky", "start": 0.01, "stay": 0.5})"},
          [](const Link& link, Arguments& arguments) { return std::make_unique<Sticky>(link, arguments); }};
}
