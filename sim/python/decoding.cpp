// Decoders on arrays.
#include <mutex>

#include "channels/noise_level.hpp"
#include "codes/core/counters.hpp"
#include "codes/core/decode_to_words.hpp"
#include "codes/decoders/message_passing/totals.hpp"
#include "codes/decoders/soft/message_beliefs.hpp"
#include "sim/engine/memory.hpp"
#include "sim/experiment/experiment.hpp"
#include "sim/python/binding.hpp"

namespace fecsim::python {
namespace {

// The items of a C-ordered array that the package has made.
template <class Item>
std::span<Item> items_of(const py::buffer& array) {
  const py::buffer_info buffer = array.request(/*writable=*/true);
  return {static_cast<Item*>(buffer.ptr), static_cast<size_t>(buffer.size)};
}

class ArrayDecoder {
 public:
  // `text` is a decoder, or with `is_code` a code that names its own.
  ArrayDecoder(std::shared_ptr<CodeHandle> handle, const std::string& text, bool is_code) : handle_(std::move(handle)) {
    codec_.code = handle_->get();
    const py::gil_scoped_release released;
    if (is_code) codec_ = parse_codec(text);
    require_one_pass(codec_);
    if (!is_code) {
      codec_.decoder_name = text.empty() ? codec_.code->default_decoder() : text;
      codec_.decoder = parse_decoder(codec_.decoder_name, *codec_.code);
    }
    codec_.decoder = with_message_beliefs(*codec_.code, codec_.decoder);
    require_memory("this decoder", working_bytes(codec_.code->shape(), *codec_.decoder, input() != Input::signs), 1);
  }

  Input input() const { return traits().input; }
  const Traits& traits() const { return codec_.decoder->traits(); }

  // `name` stands for a decoder that was given as a dict.
  void require_soft(const std::string& name) const {
    if (codec_.code->shape().has_feedback())
      refuse(R"("harq" and "nr_transport" have no soft output; decode the code inside, such as "ldpc_5g")");
    Codec named = codec_;
    if (!name.empty()) named.decoder_name = name;
    require_soft_output(named);
  }

  FixedPoint model() const { return fixed_point_of(*codec_.decoder); }

  Totals recorded() const {
    const std::optional<Totals> totals = totals_of(*codec_.decoder);
    if (!totals) refuse(R"(only "min_sum" with "bits" gives its totals; leave them out)");
    return *totals;
  }

  // Fills each of `rooms` that is there. Returns each count of each row, as 64-bit integers.
  py::dict decode(const py::dict& given, const py::dict& rooms, bool ends_early,
                  const std::optional<NoiseLevel>& noise) const {
    const Shape& shape = handle_->get()->shape();
    const Table values(given, "received");
    const Table erased(given, "erased");
    const Table priors(given, "message_prior");
    const Table messages(rooms, "messages");
    const Table failed(rooms, "failed");
    const Table codewords(rooms, "codewords");
    const Table extrinsic(rooms, "extrinsic");
    const Table message_llrs(rooms, "message_llrs");
    const auto totals = rooms.contains("totals") ? items_of<int16_t>(rooms["totals"]) : std::span<int16_t>();
    const bool is_soft = values.holds_floats() && input() != Input::signs;
    const NoiseInForce in_force(noise ? &*noise : NoiseInForce::level());
    std::map<std::string, std::vector<uint64_t>> counts;
    for_each_batch(values, [&](size_t first, Scratch& scratch) {
      if (is_soft) std::call_once(prepared_, [&] { traits().prepare_for_soft_input(); });
      const size_t rows = values.from(first).rows();
      Batch words = scratch.batch(shape.trial_length(), shape.width());
      if (erased.rows() > 0) words.erased = scratch.rows(words.length());
      if (is_soft) words.soft = scratch.array<PerLane<float>>(words.bits.size());
      load_received(values.from(first), erased.from(first), words);
      detail::LaneCounts by_lane;
      Counters counters;
      counters.by_lane = &by_lane;
      std::optional<Recorder> recorder;
      if (!totals.empty()) recorder = recorded().recorder_in(totals.subspan(first * recorded().of_a_word()));
      const Output output{.messages = scratch.batch(shape.trial_message_length(), shape.message_width()),
                          .failed = scratch.rows(shape.words_per_trial),
                          .wanted = Row::first(rows),
                          .counters = &counters,
                          .words = scratch.rows(words.bits.size()),
                          .extrinsic = extrinsic.room(scratch),
                          .ends_early = ends_early,
                          .message_priors = priors.room(scratch),
                          .message_llrs = message_llrs.room(scratch),
                          .recorder = recorder ? &*recorder : nullptr};
      priors.from(first).to_values(output.message_priors);
      decode_to_words(*codec_.code, *codec_.decoder, codec_.on_failure, words, output);
      messages.from(first).take_symbols(output.messages);
      failed.from(first).take_symbols({.bits = output.failed});
      codewords.from(first).take_symbols({.bits = output.words, .width = words.width});
      extrinsic.from(first).take_values(output.extrinsic);
      message_llrs.from(first).take_values(output.message_llrs);
      for (const auto& [name, of_lanes] : by_lane) {
        counts[name].resize(values.rows());
        std::copy_n(of_lanes.begin(), rows, &counts[name][first]);
      }
    });
    py::dict packed;
    for (const auto& [name, of_rows] : counts)
      packed[name.c_str()] = py::bytes(reinterpret_cast<const char*>(of_rows.data()), std::span(of_rows).size_bytes());
    return packed;
  }

 private:
  std::shared_ptr<CodeHandle> handle_;
  Codec codec_;
  mutable std::once_flag prepared_;
};

}  // namespace

void bind_decoding(py::module_& module) {
  py::class_<ArrayDecoder>(module, "Decoder", py::module_local())
      .def(py::init<std::shared_ptr<CodeHandle>, const std::string&, bool>())
      .def("input",
           [](const ArrayDecoder& decoder) {
             return std::array{"signs", "values", "llrs"}[static_cast<size_t>(decoder.input())];
           })
      .def("can_fail", [](const ArrayDecoder& decoder) { return decoder.traits().can_fail; })
      .def("gives_message_llrs", [](const ArrayDecoder& decoder) { return decoder.traits().gives_message_llrs; })
      .def("shape_of_totals",
           [](const ArrayDecoder& decoder) {
             return std::pair(decoder.recorded().rule.iterations + 1, decoder.recorded().checks.columns());
           })
      .def("integers_to_llrs", [](const ArrayDecoder& decoder,
                                  const py::buffer& values) { decoder.model().to_llrs(items_of<float>(values)); })
      .def("require_soft", &ArrayDecoder::require_soft)
      .def("decode", &ArrayDecoder::decode);
}

}  // namespace fecsim::python
