// `certify` and `lemma`: a whole case, or some claims with what they rest on.
#include <memory>
#include <pivotcert/certify.hpp>

#include "commands.hpp"
#include "console.hpp"

namespace pivotcert::cli {
namespace {

struct CertifyArguments : Console {
    api::ProofOptions proof;
    std::vector<std::string> names;

    std::vector<Option> with_output(std::vector<Option> own) {
        own.insert(
            own.end(),
            {{"--out,-o", &proof.out, "Write the certificate to this file"},
             {"--coq", &proof.coq,
              "Have Coq check the proofs, and prove what it can of the assumptions"},
             {"--verbose,-v", &verbose, "Show every part of a lemma, and every statement"},
             {"--color", &colour, "When to use colour", false, {"auto", "always", "never"}}});
        return with_case(proof.source, std::move(own));
    }
};

}  // namespace

Command certify_command() {
    const auto own = std::make_shared<CertifyArguments>();
    return {"certify", "Decide every claim of a case, and have the proof checked",
            "pivotcert certify\n"
            "pivotcert certify --coq\n"
            "pivotcert certify ccc-star --out star.json\n"
            "pivotcert certify my-scheme.toml --set rho=2.1 --timeout 60",
            own->with_output(
                {{"case", &own->proof.source.name, "A case file, or a built-in case's name"}}),
            [own] { return own->show(api::certify(own->proof, own->control), {own->proof.out}); }};
}

Command lemma_command() {
    const auto own = std::make_shared<CertifyArguments>();
    return {"lemma", "Decide some claims and all that they rest on",
            "pivotcert lemma 5.6\n"
            "pivotcert lemma Theorem 1.3 --set gamma=9/7000000\n"
            "pivotcert lemma lem:hPositive 6.1\n"
            "pivotcert lemma 5.9.sum\n"
            "pivotcert lemma theorem --case cmsy",
            own->with_output(
                {{"id", &own->names,
                  "A claim's id, its number or LaTeX label in the paper, or an erratum's id", true},
                 {"--case", &own->proof.source.name, "A case file, or a built-in case's name"}}),
            [own] {
                return own->show(api::lemma(own->names, own->proof, own->control),
                                 {own->proof.out});
            }};
}

}  // namespace pivotcert::cli
