// Decoders and channels that are written in Python.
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

class PythonDecoder : public MessageDecoder {
 public:
  PythonDecoder(const Code& code, bool takes_llrs, const py::object& make, const py::dict& settings)
      : MessageDecoder(code),
        takes_llrs_(takes_llrs),
        loan_{std::make_shared<CodeHandle>(CodeHandle{{std::shared_ptr<void>(), &code}})},
        decode_(kept(make(loan_.handle, settings))) {}

  Input input() const override { return takes_llrs_ ? Input::llrs : Input::signs; }

  void decode_messages(const Code& code, const Batch& words, const Output& output) const override {
    size_t rows = 1;
    output.wanted.for_each_lane([&](size_t lane) { rows = lane + 1; });
    Scratch scratch;
    const py::gil_scoped_acquire held;
    const py::object received = takes_llrs_ ? py::array_t<float>({rows, words.bits.size()}) : array_for(words, rows);
    py::object erased = py::none();
    if (takes_llrs_) {
      Table(received).take_values(
          {.bits = words.bits, .soft = llrs_of(words, llr_of_a_sign(code.shape().rate()), scratch)});
    } else {
      Table(received).take_symbols(words);
      if (!words.erased.empty())
        Table(erased = array_for({.bits = words.erased}, rows)).take_symbols({.bits = words.erased});
    }
    const py::tuple outcome = (*decode_)(received, erased);
    Table(outcome[0]).to_symbols(output.messages);
    Table(outcome[1]).to_symbols({.bits = output.failed});
  }

 private:
  struct Loan {
    std::shared_ptr<CodeHandle> handle;
    ~Loan() { handle->code.reset(); }
  };

  bool takes_llrs_;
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
    const py::array sent = array_for(words, kLanes);
    Table(sent).take_symbols(words);
    const py::tuple received = (*transmit_)(sent, seed.limbs);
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

void add_python_decoder(const std::string& name, const Declared& declared, bool takes_llrs, const py::object& make) {
  add_decoder({description_of(name, declared), [=, make = kept(make)](const Code& code, Arguments& arguments) {
                 if (code.shape().words_per_trial > 1)
                   refuse(R"("{}" takes one word at a time, and this code sends several together)", name);
                 const py::gil_scoped_acquire held;
                 return std::make_unique<PythonDecoder>(code, takes_llrs, *make, settings_of(declared, arguments));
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
