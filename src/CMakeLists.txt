add_library(contact_core STATIC
  backend/evaluator.cpp
  backend/interpreter.cpp
  backend/kernel.cpp
  backend/looped.cpp
  backend/repeats.cpp
  backend/replay.cpp
  backend/sites.cpp
  backend/staging.cpp
  backend/stepper.cpp
  backend/summation.cpp
  backend/sweep.cpp
  backend/tables.cpp
  backend/tape.cpp
  backend/vector_math.cpp
  calculator/calculator.cpp
  callbacks/callback.cpp
  callbacks/check.cpp
  checkpoint/checkpoint.cpp
  checkpoint/file.cpp
  checkpoint/method_section.cpp
  flows/action.cpp
  flows/bernoulli.cpp
  flows/drift.cpp
  flows/kick.cpp
  flows/monomial.cpp
  flows/propagator.cpp
  flows/quadratic.cpp
  flows/ratios.cpp
  flows/transport.cpp
  formula/formula.cpp
  formula/lexer.cpp
  formula/loops.cpp
  formula/syntax.cpp
  geometry/algebra.cpp
  geometry/classes.cpp
  geometry/depth_one.cpp
  geometry/jet.cpp
  geometry/states.cpp
  integrals/antiderivative.cpp
  integrals/radicals.cpp
  integrals/repeated.cpp
  integrals/waves.cpp
  lifts/adaptive.cpp
  lifts/dop853.cpp
  lifts/gauss.cpp
  lifts/implicit.cpp
  lifts/lu.cpp
  lifts/matrix.cpp
  lifts/newton.cpp
  lifts/prolongation.cpp
  lifts/prolonged.cpp
  lifts/strict.cpp
  lifts/tableau.cpp
  lifts/variational.cpp
  lifts/vertical.cpp
  maps/maps.cpp
  options/options.cpp
  plan/brackets.cpp
  plan/candidate.cpp
  plan/choice.cpp
  plan/compensation.cpp
  plan/conjugation.cpp
  plan/cost.cpp
  plan/description.cpp
  plan/hamiltonian.cpp
  plan/lifting.cpp
  plan/model.cpp
  plan/modified.cpp
  plan/monomials.cpp
  plan/piece.cpp
  plan/pieces.cpp
  plan/plan.cpp
  plan/proportion.cpp
  plan/schedule.cpp
  plan/splitter.cpp
  plan/step.cpp
  plan/terms.cpp
  plan/variation.cpp
  run/clock.cpp
  run/course.cpp
  run/crossing.cpp
  run/diagnosis.cpp
  run/ensemble.cpp
  run/events.cpp
  run/feature_watch.cpp
  run/features.cpp
  run/integrator.cpp
  run/map.cpp
  run/members.cpp
  run/method.cpp
  run/observables.cpp
  run/parameters.cpp
  run/progress.cpp
  run/record.cpp
  run/scope.cpp
  run/sensitivity.cpp
  run/side_stepper.cpp
  run/survey.cpp
  run/threads.cpp
  run/tolerance/attempt.cpp
  run/tolerance/control.cpp
  run/tolerance/crew.cpp
  run/tolerance/dead_end.cpp
  run/tolerance/measure.cpp
  run/tolerance/pace.cpp
  run/tolerance/pilot.cpp
  run/tolerance/rate_noise.cpp
  run/tolerance/reference.cpp
  run/tolerance/step_choice.cpp
  run/tolerance/trial.cpp
  schemes/bch.cpp
  schemes/gadgets.cpp
  schemes/published.cpp
  schemes/scheme.cpp
  surrogate/fit.cpp
  surrogate/rebase.cpp
  surrogate/request.cpp
  surrogate/surrogate.cpp
  symbolic/degree.cpp
  symbolic/derivative.cpp
  symbolic/expression.cpp
  symbolic/graph.cpp
  symbolic/horner.cpp
  symbolic/polynomial.cpp
  symbolic/print.cpp
  symbolic/procedure.cpp
  symbolic/quadrature.cpp
  symbolic/running_error.cpp
  symbolic/simplify.cpp
  symbolic/substitute.cpp
  symbolic/tangent.cpp)
contact_compile_by_folder(contact_core)
contact_instrument(contact_core)
target_include_directories(contact_core PUBLIC . "${PROJECT_SOURCE_DIR}/include")
target_link_libraries(contact_core PUBLIC fmt::fmt Threads::Threads PRIVATE Eigen3::Eigen ZLIB::ZLIB)
# Ensembles have threads of their own, and a member's result must not depend on how many.
target_compile_definitions(contact_core PRIVATE EIGEN_DONT_PARALLELIZE)

# Results must not depend on which products the C++ compiler chooses to fuse, or on flags that a parent project sets.
target_compile_options(contact_core PUBLIC -fno-fast-math -ffp-contract=off
                       PRIVATE -fno-math-errno -fno-trapping-math -fopenmp-simd)

# Only the files that use LLVM or OpenMP get their flags, so that all builds can share the other objects in a cache.
if(SharedLLVM_FOUND)
  set(jit backend/jit/arithmetic.cpp backend/jit/builder.cpp backend/jit/compiler.cpp backend/jit/emitter.cpp
          backend/jit/slots.cpp)
  target_sources(contact_core PRIVATE ${jit})
  set_source_files_properties(${jit} PROPERTIES COMPILE_OPTIONS "-isystem;${SharedLLVM_INCLUDE_DIR}")
  target_link_libraries(contact_core PRIVATE "${SharedLLVM_LIBRARY}")
else()
  target_sources(contact_core PRIVATE backend/no_jit.cpp)
endif()

if(OpenMP_CXX_FOUND)
  set_source_files_properties(run/threads.cpp PROPERTIES COMPILE_FLAGS "${OpenMP_CXX_FLAGS}")
  target_link_libraries(contact_core PRIVATE ${OpenMP_CXX_LIBRARIES})
endif()

if(CONTACT_HAVE_LIBMVEC)
  set_source_files_properties(backend/vector_math.cpp PROPERTIES COMPILE_DEFINITIONS CONTACT_WITH_LIBMVEC)
  target_link_libraries(contact_core PRIVATE mvec)
endif()
