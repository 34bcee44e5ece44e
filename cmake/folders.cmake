# Compiles the sources of each folder of a target as one unit, which takes a third of the time. A source with flags of
# its own stays by itself, and so does every source with CONTACT_UNITY off. Clang's analyser looks into the
# sources of a unit only if its name has "UnifiedSource" in it.
function(contact_compile_by_folder target)
  set_target_properties(${target} PROPERTIES UNITY_BUILD ${CONTACT_UNITY} UNITY_BUILD_MODE GROUP)
  get_target_property(sources ${target} SOURCES)
  foreach(source IN LISTS sources)
    get_filename_component(folder "${source}" DIRECTORY)
    string(REPLACE "/" "_" folder "${folder}")
    set_source_files_properties("${source}" PROPERTIES UNITY_GROUP "UnifiedSource_${folder}")
  endforeach()
endfunction()
