// Decoders and channels that are written in Python.
#include "channels/noise_level.hpp"
#include "channels/registry.hpp"
#include "codes/combine/registry.hpp"
#include "codes/decoders/soft/values.hpp"
#include "fecsim/parts.hpp"
#include "sim/python/binding.hpp"

namespace fecsim::python {
namespace {

using Setting = std::variant<bool, int64_t, double, std::string>;
// A name, a default or a sample of its type, and whether it must be given.
using Declared = std::vector<std::tuple<std::string, Setting, bool>>;

// Any thread may drop it. One that outlives the interpreter is leaked.
std::shared_ptr<py::object> kept(py::object object) {
  return {new py::object(std::move(object)), [](py::object* held) {
            if (Py_IsInitialized() == 0) return;
            const py::gil_scoped_acquire gil;
            delete held;
          }};
}

Description description_of(const std::string& name, const Declared& declared) {
  Description description{name, "Written in Python.", {}, ""};
  for (const auto& [key, sample, is_required] : declared) {
    using Kind = Parameter::Kind;
    Parameter parameter{key, std::array{Kind::flag, Kind::integer, Kind::real, Kind::text}[sample.index()], key};
    parameter.required = is_required;
    if (!is_required) parameter.fallback = std::visit([](const auto& value) { return Value(value); }, sample);
    description.parameters.push_back(parameter);
  }
  return description;
}

py::dict settings_of(const Declared& declared, const Arguments& arguments) {
  py::dict settings;
  for (const auto& [key, sample, is_required] : declared) {
    const Value& given = arguments.value(key);
    settings[key.c_str()] =
        std::visit([&]<class Type>(const Type&) { return py::cast(std::get<Type>(given)); }, sample);
  }
  return settings;
}

// What a user says of their decoder.
struct Abilities {
  bool takes_llrs;
  bool is_soft;
  bool is_soft_on_messages;
  bool takes_noise;
};

class PythonDecoder : public MessageDecoder {
 public:
  PythonDecoder(const Code& code, const Abilities& abilities, const py::object& make, const py::dict& settings)
      : MessageDecoder(code),
        abilities_(abilities),
        loan_{std::make_shared<CodeHandle>(CodeHandle{{std::shared_ptr<void>(), &code}})},
        decode_(kept(make(loan_.handle, settings))) {
    traits_.gives_extrinsic = abilities.is_soft;
    traits_.gives_message_llrs = abilities.is_soft_on_messages;
    traits_.state_rows = 1;  // it keeps nothing, but that room shows that it is called in passes
  }

  Input input() const override { return abilities_.takes_llrs ? Input::llrs : Input::signs; }
  // A concatenation tries any other on words from no channel, to learn what its failures are worth.
  bool fails_gently() const override { return abilities_.is_soft || abilities_.takes_noise; }

  void decode_messages(const Code& code, const Batch& words, const Output& output) const override {
    size_t rows = 1;
    output.wanted.for_each_lane([&](size_t lane) { rows = lane + 1; });
    Scratch scratch;
    const py::gil_scoped_acquire held;
    py::dict given;
    given["received"] = abilities_.takes_llrs
                            ? array_of_values(llrs_of(words, llr_of_a_sign(code.shape().rate()), scratch), rows)
                            : array_of_symbols(words, rows);
    if (!abilities_.takes_llrs && !words.erased.empty())
      given["erased"] = array_of_symbols({.bits = words.erased}, rows);
    if (!output.message_priors.empty()) given["message_prior"] = array_of_values(output.message_priors, rows);
    if (NoiseInForce::level() != nullptr) given["noise"] = NoiseLevel(*NoiseInForce::level());

    const py::dict outcome = (*decode_)(given);
    Table(outcome, "messages").to_symbols(output.messages);
    if (!output.extrinsic.empty()) Table(outcome, "extrinsic").to_values(output.extrinsic);
    if (!output.message_llrs.empty()) Table(outcome, "message_llrs").to_values(output.message_llrs);
    // Without a verdict a word has not failed, but neither may it skip the passes that are to come.
    output.failed[0] = Row::filled(!output.state.empty() && !output.extrinsic.empty());
    if (outcome.contains("failed")) Table(outcome, "failed").to_symbols({.bits = output.failed});
    for (const auto& [name, counts] : outcome["counts"].cast<std::map<std::string, std::vector<uint64_t>>>()) {
      for (size_t lane = 0; lane < counts.size(); ++lane) output.count(name, lane, counts[lane]);
    }
  }

 private:
  struct Loan {
    std::shared_ptr<CodeHandle> handle;
    ~Loan() { handle->code.reset(); }
  };

  Abilities abilities_;
  Loan loan_;
  std::shared_ptr<py::object> decode_;
};

class PythonChannel : public Channel {
 public:
  // `made` is a function, and the probabilities of independent hits or None.
  PythonChannel(const Shape& shape, std::string output, const py::tuple& made)
      : length_(shape.trial_length()), output_(std::move(output)), transmit_(kept(made[0])) {
    if (!made[1].is_none())
      hits_ = IndependentHits{made[1].cast<double>(), made[2].cast<double>(), std::has_single_bit(shape.q)};
  }

  void transmit(const Batch& words, RandomStream& random) const override {
    Row seed;
    random.fill({&seed, 1});
    const py::gil_scoped_acquire held;
    const py::tuple received = (*transmit_)(array_of_symbols(words, kLanes), seed.limbs);
    load_received(Table(received[0]), Table(words.erased.empty() ? py::none() : py::object(received[1])), words);
  }

  Damage worst_damage() const override {
    return {.errors = hits_ && hits_->p_error == 0 && !gives_soft_values() ? 0 : length_,
            .erasures = output_ == "erasures" ? length_ : 0};
  }
  NoiseLaw law() const override { return hits_ ? NoiseLaw(*hits_) : NoiseLaw(); }
  bool gives_soft_values() const override { return output_ == "llrs"; }
  std::optional<Likelihoods> likelihoods(const Link& link) const override {
    return gives_soft_values() ? Likelihoods{.per_unit = 1} : Channel::likelihoods(link);
  }

 private:
  size_t length_;
  std::string output_;
  std::shared_ptr<py::object> transmit_;
  std::optional<IndependentHits> hits_;
};

void add_python_decoder(const std::string& name, const Declared& declared, bool takes_llrs, bool is_soft,
                        bool is_soft_on_messages, bool takes_noise, const py::object& make) {
  const Abilities abilities{takes_llrs, is_soft, is_soft_on_messages, takes_noise};
  add_decoder({description_of(name, declared), [=, make = kept(make)](const Code& code, Arguments& arguments) {
                 if (code.shape().words_per_trial > 1)
                   refuse(R"("{}" takes one word at a time, and this code sends several together)", name);
                 const py::gil_scoped_acquire held;
                 return std::make_unique<PythonDecoder>(code, abilities, *make, settings_of(declared, arguments));
               }});
}

void add_python_channel(const std::string& name, const Declared& declared, const std::string& output,
                        const py::object& make) {
  add_channel({description_of(name, declared), [=, make = kept(make)](const Link& link, Arguments& arguments) {
                 const py::gil_scoped_acquire held;
                 return std::make_unique<PythonChannel>(link.shape, output,
                                                        (*make)(Shape(link.shape), settings_of(declared, arguments)));
               }});
}

}  // namespace

void bind_own_parts(py::module_& module) {
  // Codes that are alive point at their decoders' families, which must not move.
  constexpr size_t kRoom = 4096;
  decoder_families().reserve(kRoom);
  channel_families().reserve(kRoom);
  module.def("add_decoder", add_python_decoder);
  module.def("add_channel", add_python_channel);
}

}  // namespace fecsim::python
