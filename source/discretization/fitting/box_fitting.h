// Where a box lies about a wave, and how a wave lies in the box.
#pragma once

#include "discretization/domains/box.h"
#include "discretization/fitting/fitting.h"

namespace spirula {

class BoxFitting : public Fitting {
public:
  explicit BoxFitting(const Box &box) : Fitting(box), box(box) {}

  static DomainPointer fitted(const DomainRequest &request);

  bool can_stand_in_for(const Domain &wanted) const override;
  bool has_soft_front() const override { return true; }
  InitialGuess receive(const Wave &wave, const Closure &closure) const override;
  std::optional<InitialGuess> shortcut_for(const Wave &wave) const override;
  double n_bends(const Wave &wave, const Closure &closure) const override;

private:
  const Box &box;
};

} // namespace spirula
