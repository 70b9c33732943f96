#include "report/page/report.hpp"

#include <nlohmann/json.hpp>

#include "model/glossary.hpp"
#include "report/page/outline.hpp"
#include "report/results_json.hpp"
#include "report/wording.hpp"

namespace pivotcert::report {
namespace {

std::string as_json(const Findings& findings, const Outline& outline) {
    using Json = nlohmann::ordered_json;
    const Case& subject = findings.subject;
    Json json{{"title", subject.title},
              {"summary", tally(subject, findings.certification)},
              {"conclusions", Json::array()}};
    for (const std::size_t claim : outline.conclusions) {
        json["conclusions"].push_back(subject.claims[claim].id);
    }
    json.update(results_json(findings));
    json["case"] = written_json(subject);
    json["sha256"] = outline.sha256;
    json["command"] = outline.command;
    return json_text(json);
}

Rendering with_pictures(const Findings& findings, const Outline& outline, const std::string& folder,
                        const Deadline& deadline) {
    const std::vector<Figure> shown =
        folder.empty() ? std::vector<Figure>() : figures_of(findings, deadline);
    Rendering rendering{as_markdown(outline, shown, folder)};
    for (const Figure& figure : shown) {
        for (const Picture& picture : figure.pictures) {
            rendering.pictures.emplace_back(picture.file_name, picture.as_file());
        }
    }
    return rendering;
}

}  // namespace

Rendering render(const Findings& findings, const Origin& origin, Format format,
                 const Deadline& deadline) {
    if (format == Format::svg) {
        return {overview(findings, deadline).as_file()};
    }
    Outline content = outline(findings, origin);
    if (format == Format::json) {
        return {as_json(findings, content)};
    }
    add_proofs(content, findings, part_of(deadline, 0.5));
    if (format == Format::tex) {
        return {origin.claims.empty() ? as_tex(content) : as_appendix(findings, content)};
    }
    return format == Format::md
               ? with_pictures(findings, content, origin.pictures, deadline)
               : Rendering{as_html(findings, content, figures_of(findings, deadline))};
}

}  // namespace pivotcert::report
