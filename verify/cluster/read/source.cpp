#include "cluster/read/source.hpp"

#include "cluster/read/text.hpp"

namespace pivotcert::cluster {

void Source::note_ignored_names(const std::string& noun, const std::vector<std::string>& ignored) {
    if (!ignored.empty()) {
        notes.push_back("ignored the " + noun + (ignored.size() == 1 ? " " : "s ") +
                        quoted_list({ignored.begin(), ignored.end()}));
    }
}

void Source::pass_notes_to(std::vector<std::string>& others) const {
    for (const std::string& note : notes) {
        others.push_back(file + ": " + note);
    }
}

}  // namespace pivotcert::cluster
