// From the model's text to the prover's expressions. Private to this folder.
#pragma once

#include "check/model/model.hpp"
#include "model/case.hpp"

namespace pivotcert {

// Every error names the line of the user's text that causes it.
class Translation : public model::Constants {
public:
    explicit Translation(const Case& context) : context_(context) {}

    check::Interval interval(const model::Source& source) override;
    check::Interval range(const model::Source& source) override;
    std::optional<check::Rational> rational(const model::Source& source) override;

    // A range whose ends the model has written out.
    [[nodiscard]] Range numbers_in(const std::string& range) const;
    [[nodiscard]] Expr number(const model::Source& source,
                              const check::Texts& variables = {}) const;
    void bind(const model::Definition& definition);
    [[nodiscard]] Obligation obligation(const model::Demand& demand) const;

    [[nodiscard]] const std::map<std::string, Symbol>& bindings() const { return bound_; }

private:
    template <class Parse>
    auto parsed(const model::Source& source, const check::Texts& variables,
                const Parse& parse) const;
    [[nodiscard]] Accounts accounts(const model::Accounts& written,
                                    const check::Texts& variables) const;

    const Case& context_;
    std::map<std::string, Symbol> bound_;
};

}  // namespace pivotcert
