# nudgecheck_add_tests(SUITE [OPTION...]) adds the CTest test nudgecheck.ID for each check. The options go to `verify`.
# The command is where the archive, pip or npm puts it.
find_program(NUDGECHECK nudgecheck REQUIRED HINTS
  "${CMAKE_CURRENT_LIST_DIR}/../bin" "${CMAKE_CURRENT_LIST_DIR}/../../../bin" "${CMAKE_CURRENT_LIST_DIR}/../../../.bin")

function(nudgecheck_add_tests suite)
  get_filename_component(suite "${suite}" ABSOLUTE)
  set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS "${suite}")
  execute_process(COMMAND "${NUDGECHECK}" verify "${suite}" --list
    OUTPUT_VARIABLE listed ERROR_VARIABLE problem RESULT_VARIABLE status)
  if(NOT status EQUAL 0)
    message(FATAL_ERROR "${problem}")
  endif()
  string(REGEX MATCHALL "[^\n]+" ids "${listed}")
  foreach(id IN LISTS ids)
    add_test(NAME "nudgecheck.${id}"
      COMMAND "${NUDGECHECK}" verify "${suite}" "--only=${id}" --out "${CMAKE_CURRENT_BINARY_DIR}/nudgecheck-out/${id}" ${ARGN})
    # Checks may share a setup or a result file, and each already uses every core.
    set_tests_properties("nudgecheck.${id}" PROPERTIES RESOURCE_LOCK "${suite}" LABELS nudgecheck)
  endforeach()
endfunction()
