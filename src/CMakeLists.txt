add_library(contact_core STATIC
  options/options.cpp
  symbolic/degree.cpp
  symbolic/derivative.cpp
  symbolic/expression.cpp
  symbolic/graph.cpp
  symbolic/polynomial.cpp
  symbolic/print.cpp
  formula/formula.cpp
  formula/lexer.cpp
  formula/syntax.cpp
  geometry/jet.cpp
  flows/action.cpp
  flows/bernoulli.cpp
  flows/drift.cpp
  flows/kick.cpp
  flows/ratios.cpp
  flows/transport.cpp
  schemes/published.cpp
  schemes/scheme.cpp
  plan/choice.cpp
  plan/hamiltonian.cpp
  plan/pieces.cpp
  plan/plan.cpp
  plan/proportion.cpp
  plan/step.cpp
  plan/terms.cpp
  backend/evaluator.cpp
  backend/interpreter.cpp
  backend/kernel.cpp
  backend/loops.cpp
  backend/replay.cpp
  backend/staging.cpp
  backend/stepper.cpp
  backend/tables.cpp
  backend/tape.cpp
  backend/vector_math.cpp
  run/clock.cpp
  run/diagnosis.cpp
  run/ensemble.cpp
  run/integrator.cpp
  run/members.cpp
  run/method.cpp
  run/parameters.cpp
  run/record.cpp)
target_include_directories(contact_core PUBLIC . "${PROJECT_SOURCE_DIR}/include")
target_link_libraries(contact_core PUBLIC fmt::fmt Threads::Threads)

# Results must not depend on which products the C++ compiler chooses to fuse, or on flags that a parent project sets.
target_compile_options(contact_core PUBLIC -fno-fast-math -ffp-contract=off
                       PRIVATE -fno-math-errno -fno-trapping-math -fopenmp-simd)

if(SharedLLVM_FOUND)
  target_sources(contact_core PRIVATE backend/jit/arithmetic.cpp backend/jit/compiler.cpp backend/jit/emitter.cpp)
  target_link_libraries(contact_core PRIVATE SharedLLVM::LLVM)
else()
  target_sources(contact_core PRIVATE backend/no_jit.cpp)
endif()

if(OpenMP_CXX_FOUND)
  target_link_libraries(contact_core PRIVATE OpenMP::OpenMP_CXX)
endif()

if(CONTACT_HAVE_LIBMVEC)
  set_source_files_properties(backend/vector_math.cpp PROPERTIES COMPILE_DEFINITIONS CONTACT_WITH_LIBMVEC)
  target_link_libraries(contact_core PRIVATE mvec)
endif()
