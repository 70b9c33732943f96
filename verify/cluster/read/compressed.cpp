// From a file's bytes to its text. Graphs are mostly distributed in gzip files.
#define ZLIB_CONST
#include <zlib.h>

#include <array>
#include <memory>

#include "base/text_input.hpp"
#include "base/unicode.hpp"
#include "cluster/read/listing.hpp"

namespace pivotcert::cluster {
namespace {

std::string gunzipped(std::string_view bytes, Source source) {
    constexpr int gzip_window = MAX_WBITS + 16;
    z_stream stream{};
    if (inflateInit2(&stream, gzip_window) != Z_OK) {
        throw std::bad_alloc();
    }
    const std::unique_ptr<z_stream, int (*)(z_stream*)> closer(&stream, inflateEnd);
    stream.next_in = reinterpret_cast<const Bytef*>(bytes.data());
    stream.avail_in = static_cast<uInt>(bytes.size());
    std::string plain;
    std::array<char, 1U << 16U> block{};
    // Tapes and some servers pad a file with zeros.
    const auto has_more = [&] {
        return bytes.find_first_not_of('\0', bytes.size() - stream.avail_in) != bytes.npos;
    };
    for (int status = Z_OK; status != Z_STREAM_END || has_more();) {
        // One file may hold several streams in a row.
        if (status == Z_STREAM_END) {
            inflateReset(&stream);
        }
        stream.next_out = reinterpret_cast<Bytef*>(block.data());
        stream.avail_out = block.size();
        status = inflate(&stream, Z_NO_FLUSH);
        if (status != Z_OK && status != Z_STREAM_END) {
            source.fail(0, "this gzip file is damaged or cut off");
        }
        plain.append(block.data(), block.size() - stream.avail_out);
        source.enforce(limits::graph_size, plain.size(), 0);
        source.step(block.size());
    }
    return plain;
}

void refuse_container(std::string_view bytes, const std::string& path) {
    constexpr std::size_t tar_mark_at = 257;
    constexpr std::array<std::pair<std::string_view, const char*>, 6> marks{
        {{"PK\x03\x04", "a zip archive or a spreadsheet"},
         {"\xD0\xCF\x11\xE0", "a spreadsheet"},
         {"BZh91AY", "a bzip2 file"},
         {"\xFD\x37zXZ", "an xz file"},
         {"\x28\xB5\x2F\xFD", "a Zstandard file"},
         {"PAR1\x15", "a Parquet file"}}};
    const char* kind = bytes.size() > tar_mark_at &&
                               bytes.substr(tar_mark_at).starts_with("ustar") &&
                               bytes[tar_mark_at - 1] == 0
                           ? "a tar archive"
                           : nullptr;
    for (const auto& [mark, name] : marks) {
        kind = bytes.starts_with(mark) ? name : kind;
    }
    if (kind != nullptr) {
        throw InputError(path, 0,
                         std::string("this is ") + kind + "; unpack it, or save it as CSV");
    }
}

std::string from_latin_1(std::string_view bytes) {
    std::string text;
    for (const char byte : bytes) {
        text += unicode::encode(static_cast<unsigned char>(byte));
    }
    return text;
}

}  // namespace

std::string read_graph_text(const std::string& path, const Deadline& deadline) {
    std::string bytes = read_bytes(path, limits::graph_size);
    if (bytes.starts_with("\x1F\x8B")) {
        bytes = gunzipped(bytes, Source{path, deadline});
    }
    refuse_container(bytes, path);
    // GML's own standard says Latin-1, so there it is no guess.
    if (opens_as_gml(bytes) && unicode::valid_length(bytes) != bytes.size()) {
        bytes = from_latin_1(bytes);
    }
    return decode_text(bytes, path);
}

}  // namespace pivotcert::cluster
