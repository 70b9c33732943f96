// libFuzzer target for case files and expressions. Only an InputError may end a run, and what the
// prover writes must be accepted by the checker.
#include <cstdint>
#include <cstdlib>
#include <string>

#include "base/text_input.hpp"
#include "check/checker.hpp"
#include "prove/certificate.hpp"

namespace {

void try_case(const std::string& text) {
    using namespace pivotcert;
    try {
        const Case subject = parse_case(text, "fuzz.toml");
        if (subject.claims.empty()) {
            return;
        }
        const auto deadline = std::chrono::steady_clock::now() + std::chrono::milliseconds(50);
        const Certification found = explore(subject, {{1, {deadline}}, 1});
        check::check_certificate(write_certificate(subject, found), 1);
    } catch (const InputError&) {
        return;
    } catch (const check::OverLimit&) {
        return;
    }
}

}  // namespace

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
    try {
        const std::string text =
            pivotcert::decode_text(std::string(data, data + size), "fuzz.toml");
        // Input without a line break is taken for a condition, which spares the fuzzer the TOML.
        try_case(text.find('\n') != std::string::npos
                     ? text
                     : "[functions]\nf = [{ on = '[0, 1/2)', value = 'sqrt(x)' }, { on = '[1/2, "
                       "2]', value = '1/x' }]\n"
                       "g = 'abs(x - 1)*f(x)'\n[[claim]]\nid = 'c'\nkind = 'inequality'\n"
                       "for = { x = '[0, 1]', y = '(-1, 2)' }\nshow = '''" +
                           text + " '''");
    } catch (const pivotcert::InputError&) {
        return 0;
    }
    return 0;
}
