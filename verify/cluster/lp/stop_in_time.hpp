// Stops Clp between two iterations. Its own clock would not notice an interrupt.
#pragma once

#include <ClpEventHandler.hpp>
#include <utility>

#include "base/deadline.hpp"

namespace pivotcert::cluster {

class StopInTime : public ClpEventHandler {
public:
    explicit StopInTime(Deadline deadline) : deadline_(std::move(deadline)) {}
    int event(Event kind) override {
        return kind == endOfIteration && has_passed(deadline_) ? 0 : -1;
    }
    [[nodiscard]] ClpEventHandler* clone() const override { return new StopInTime(*this); }

private:
    Deadline deadline_;
};

}  // namespace pivotcert::cluster
