# Builds alone against an installed libcontact, or as part of its tests.
cmake_minimum_required(VERSION 3.21)
project(contact_examples LANGUAGES C)

if(NOT TARGET contact::contact)
  find_package(contact 0.1 REQUIRED)
endif()

# The gallery of the manual runs the models, and its test checks what they give.
foreach(model bouncing_ball double_pendulum lane_emden outer_planets ring shaken)
  configure_file(models/${model}.model ${model}.model COPYONLY)
endforeach()
configure_file(models/ground.csv ground.csv COPYONLY)

# The manual also runs this comparison with SciPy.
configure_file(long_run.py long_run.py COPYONLY)

foreach(example double_well fit_damping force_routine oscillator resonance)
  add_executable(${example} ${example}.c)
  target_link_libraries(${example} PRIVATE contact::contact m)
endforeach()

if(TARGET contact::fortran)
  enable_language(Fortran)
  foreach(example force_routine oscillator resonance)
    add_executable(${example}_fortran ${example}.f90)
    target_link_libraries(${example}_fortran PRIVATE contact::fortran)
  endforeach()
endif()

if(CMAKE_CXX_COMPILER_LOADED)
  add_executable(oscillator_cpp oscillator.cpp)
  target_compile_features(oscillator_cpp PRIVATE cxx_std_17)
  target_link_libraries(oscillator_cpp PRIVATE contact::contact)
endif()
