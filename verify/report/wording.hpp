// How results are put into words, the same way in every format. All of it is plain text.
#pragma once

#include <string>
#include <vector>

#include "model/glossary.hpp"
#include "prove/certify.hpp"
#include "report/numerals.hpp"

namespace pivotcert::report {

// "1 cell" or "3 cells"
std::string counted(std::size_t amount, const char* one, const char* many);
// A case's own words, which nothing checks, in quotes that they cannot close.
std::string as_label(const std::string& text);
// An id that could be read as words of a statement is put in quotes. No two ids look alike.
std::string shown_id(const std::string& id);
// In quotes if a shell would need them.
std::string shell_word(const std::string& word);
// The same for the name of a file, which must not read as an option.
std::string shell_file(const std::string& path);
std::string capitalised(std::string text);
// "gamma = -1 in place of 1e-6", or nothing.
std::string overrides(const std::vector<WrittenConstant>& constants);
// The case and its overrides, as a command line names them.
std::string case_words(const Case& subject);

// "-++ (1/2, 1/4, 1/4)" or "x = 1/3".
std::string place(const Scheme& scheme, const Obligation& obligation, const Witness& witness);
// "1/2, 1/4"
std::string coordinates(std::span<const Rational> point);
// "{0 1 | 2}"
std::string blocks(const Partition& partition);

// The claim's note. The text of an assumption with a role is one too.
std::string notes(const Claim& claim);
// The places at which a proved claim holds with equality.
std::vector<std::string> tight_places(const Scheme& scheme, const Claim& claim,
                                      const Result& result);
// That the claim is about nothing, if that is known. Else nothing.
std::string vacuity(const Claim& claim, const Result& result);
// Why a claim is refuted or undecided, or nothing.
std::string failure(const Case& subject, const Certification& certification, std::size_t claim);
// "it falls with its premise 5.6.charged, which is refuted", for a claim that is not its own cause.
std::string fall(const Case& subject, const Certification& certification, std::size_t claim);
// Advice if the rounding looks like the chance of being cut, which many papers give. Else nothing.
std::string cut_chance_hint(const Case& subject);
// "12 cells, 14 leaves, split to depth 2"
std::string method(const Claim& claim, const Result& result);
// The ids of the assumptions on which a proved claim rests.
std::vector<std::string> assumed_ids(const Case& subject, const Certification& certification,
                                     std::size_t claim);
// "41 proved, 2 refuted (2 as expected), 9 assumed"
std::string tally(const Case& subject, const Certification& certification);

}  // namespace pivotcert::report
