// The failure that ends a command with exit 2.
#pragma once

#include <cstddef>
#include <stdexcept>
#include <string>

namespace pivotcert {

// Input that the user can mend. The message names the cause, and the place once it is known.
class InputError : public std::runtime_error {
public:
    explicit InputError(const std::string& cause) : std::runtime_error(cause) {}
    // A line of 0 stands for the file as a whole.
    InputError(const std::string& file, std::size_t line, const std::string& cause)
        : std::runtime_error(file + (line == 0 ? "" : ":" + std::to_string(line)) + ": " + cause),
          located_(true) {}

    [[nodiscard]] bool located() const { return located_; }

private:
    bool located_ = false;
};

}  // namespace pivotcert
