// Takes the scheme and each claim through the stages that model.hpp lists.
#include "check/model/model.hpp"

#include "check/model/demands.hpp"
#include "check/model/parameters.hpp"
#include "check/model/reading.hpp"
#include "check/model/wording.hpp"

namespace pivotcert::check::model {

void add_scheme(const Json& written, Constants& constants, Model& model) {
    read_ranges(written, {model, constants}, model);
    if (model.scheme.has_rounding) {
        Claim proper{.demands = scheme_demands(model.scheme)};
        close_demands(model, proper);
        model.scheme_demands = std::move(proper.demands);
        model.scheme_parameters = parameters_of_scheme(model);
    }
}

const Claim& add_claim(const Json& written, Constants& constants, Model& model) {
    Claim claim = read_claim(written, model);
    Derivation derivation{model, {model, constants}, claim};
    std::visit([&](auto& content) { derive(derivation, content); }, claim.content);
    close_demands(model, claim);
    put_in_words(model, claim);
    model.positions[claim.id] = model.claims.size();
    return model.claims.emplace_back(std::move(claim));
}

}  // namespace pivotcert::check::model
