// PNG files. This is the only file that knows libpng, whose error handlers must not return, and so throw.
#include <png.h>

#include <algorithm>
#include <array>
#include <span>

#include "sim/transmit/picture.hpp"

namespace fecsim::transmit {
namespace {

void ignore_warning(png_structp, png_const_charp) {}
void refuse_file(png_structp, png_const_charp cause) { refuse("this PNG picture is damaged: {}", cause); }
void fail_to_write(png_structp, png_const_charp cause) {
  throw std::runtime_error(fmt::format("cannot make a PNG picture: {}", cause));
}

struct Reader {
  png_structp png = png_create_read_struct(PNG_LIBPNG_VER_STRING, nullptr, refuse_file, ignore_warning);
  png_infop info = png_create_info_struct(png);
  ~Reader() { png_destroy_read_struct(&png, &info, nullptr); }
};

struct Writer {
  png_structp png = png_create_write_struct(PNG_LIBPNG_VER_STRING, nullptr, fail_to_write, ignore_warning);
  png_infop info = png_create_info_struct(png);
  ~Writer() { png_destroy_write_struct(&png, &info); }
};

void take(png_structp png, png_bytep into, size_t count) {
  auto& rest = *static_cast<std::span<const uint8_t>*>(png_get_io_ptr(png));
  if (count > rest.size()) png_error(png, "the file ends too soon");
  std::copy_n(rest.begin(), count, into);
  rest = rest.subspan(count);
}

void append(png_structp png, png_bytep from, size_t count) {
  Bytes& file = *static_cast<Bytes*>(png_get_io_ptr(png));
  file.insert(file.end(), from, from + count);
}

}  // namespace

Picture read_png(const Bytes& file) {
  const Reader reader;
  if (reader.info == nullptr) throw std::bad_alloc();
  std::span<const uint8_t> rest = file;
  png_set_read_fn(reader.png, &rest, take);
  png_set_user_limits(reader.png, PNG_UINT_31_MAX, PNG_UINT_31_MAX);
  // Text and colour profiles are of no use here, and may be compressed from any size.
  png_set_keep_unknown_chunks(reader.png, PNG_HANDLE_CHUNK_NEVER, nullptr, -1);
  png_read_info(reader.png, reader.info);
  Picture picture{png_get_image_width(reader.png, reader.info), png_get_image_height(reader.png, reader.info)};
  require_sane_size(picture.width, picture.height);

  png_set_expand(reader.png);
  const int passes = png_set_interlace_handling(reader.png);
  png_read_update_info(reader.png, reader.info);
  const size_t depth = png_get_bit_depth(reader.png, reader.info);
  const size_t row_bytes = png_get_rowbytes(reader.png, reader.info);
  Bytes rows(row_bytes * picture.height);
  for (int pass = 0; pass < passes; ++pass) {
    for (size_t y = 0; y < picture.height; ++y) png_read_row(reader.png, &rows[y * row_bytes], nullptr);
  }
  png_read_end(reader.png, nullptr);

  picture.channels = png_get_channels(reader.png, reader.info);
  picture.white = (1U << depth) - 1;
  picture.samples.resize(8 * rows.size() / depth);
  for (size_t i = 0; i < picture.samples.size(); ++i) picture.samples[i] = bits_at(rows, i * depth, depth);
  return picture;
}

Bytes png_file(const Picture& picture) {
  constexpr std::array kTypes = {PNG_COLOR_TYPE_GRAY, PNG_COLOR_TYPE_GA, PNG_COLOR_TYPE_RGB, PNG_COLOR_TYPE_RGBA};
  const Writer writer;
  if (writer.info == nullptr) throw std::bad_alloc();
  Bytes file;
  png_set_write_fn(writer.png, &file, append, [](png_structp) {});
  const size_t depth = picture.white > 255 ? 16 : 8;
  png_set_IHDR(writer.png, writer.info, picture.width, picture.height, static_cast<int>(depth),
               kTypes.at(picture.channels - 1), PNG_INTERLACE_NONE, PNG_COMPRESSION_TYPE_DEFAULT,
               PNG_FILTER_TYPE_DEFAULT);
  png_write_info(writer.png, writer.info);
  const size_t row_samples = picture.width * picture.channels;
  for (size_t y = 0; y < picture.height; ++y) {
    Bytes row(row_samples * depth / 8);
    for (size_t i = 0; i < row_samples; ++i) {
      put_bits(row, i * depth, depth, rescaled(picture.samples[y * row_samples + i], picture.white, (1U << depth) - 1));
    }
    png_write_row(writer.png, row.data());
  }
  png_write_end(writer.png, nullptr);
  return file;
}

}  // namespace fecsim::transmit
