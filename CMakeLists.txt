# gr-eqnet is all Python, so this compiles nothing and needs no GNU Radio headers.
cmake_minimum_required(VERSION 3.18)
project(gr-eqnet LANGUAGES NONE)

option(EQNET_BUNDLE "Fetch the Python packages that the interpreter lacks, and install them too" ON)

# GNU Radio is built for one interpreter, which is often not the first on the PATH.
find_program(PYTHON_ON_PATH python3)
if(PYTHON_EXECUTABLE)
    set(candidates "${PYTHON_EXECUTABLE}")
else()
    set(candidates "${PYTHON_ON_PATH}" /usr/bin/python3)
endif()
foreach(candidate IN LISTS candidates)
    execute_process(
        COMMAND "${candidate}" -c "from gnuradio import gr; assert gr.api_version() == '10'"
        RESULT_VARIABLE failed OUTPUT_QUIET ERROR_QUIET)
    if(NOT failed)
        set(PYTHON_EXECUTABLE "${candidate}" CACHE FILEPATH "The interpreter with GNU Radio" FORCE)
        break()
    endif()
endforeach()
if(failed)
    message(FATAL_ERROR "None of these imports GNU Radio 3.10: ${candidates}. "
        "Install it (sudo apt-get install gnuradio), or set PYTHON_EXECUTABLE.")
endif()

set(helper "${PYTHON_EXECUTABLE}" -B "${PROJECT_SOURCE_DIR}/cmake/helper.py")
if(NOT GR_PYTHON_DIR)
    execute_process(COMMAND ${helper} folder "${CMAKE_INSTALL_PREFIX}"
        OUTPUT_VARIABLE GR_PYTHON_DIR OUTPUT_STRIP_TRAILING_WHITESPACE)
endif()
message(STATUS "Installing for ${PYTHON_EXECUTABLE}, in ${GR_PYTHON_DIR}")

install(DIRECTORY python/ training/ DESTINATION "${GR_PYTHON_DIR}"
    PATTERN __pycache__ EXCLUDE PATTERN checkpoints-* EXCLUDE)
install(DIRECTORY grc/ DESTINATION share/gnuradio/grc/blocks)
install(DIRECTORY examples/ DESTINATION share/gnuradio/examples/eqnet PATTERN *.py EXCLUDE)
configure_file(cmake/eqnet.in bin/eqnet @ONLY)
install(PROGRAMS "${PROJECT_BINARY_DIR}/bin/eqnet" DESTINATION bin)

execute_process(COMMAND ${helper} missing OUTPUT_VARIABLE missing OUTPUT_STRIP_TRAILING_WHITESPACE)
if(missing AND EQNET_BUNDLE)
    message(STATUS "${missing} `make` fetches them, for gr-eqnet alone.")
    set(bundle "${PROJECT_BINARY_DIR}/dependencies")
    add_custom_command(OUTPUT "${bundle}.done"
        COMMAND ${helper} bundle "${bundle}"
        COMMAND "${CMAKE_COMMAND}" -E touch "${bundle}.done"
        DEPENDS python/eqnet/support/install_checks.py VERBATIM)
    add_custom_target(dependencies ALL DEPENDS "${bundle}.done")
    install(DIRECTORY "${bundle}/" DESTINATION "${GR_PYTHON_DIR}/eqnet/_dependencies" MESSAGE_NEVER)
elseif(missing)
    message(WARNING "${missing} Install them before you use gr-eqnet.")
endif()

add_custom_target(uninstall
    COMMAND ${helper} uninstall "${PROJECT_BINARY_DIR}/install_manifest.txt" VERBATIM)

# These run from the source tree, before `make install`. scripts/test runs the full suite.
enable_testing()
set(eqnet "${PYTHON_EXECUTABLE}" -m eqnet_cli)
add_test(NAME doctor COMMAND ${eqnet} doctor)
add_test(NAME link COMMAND ${eqnet} link "${PROJECT_SOURCE_DIR}/LICENSE" received --snr 15.5)
add_test(NAME intact COMMAND "${CMAKE_COMMAND}" -E compare_files "${PROJECT_SOURCE_DIR}/LICENSE" received)
set(search "${PROJECT_SOURCE_DIR}/python" "${PROJECT_SOURCE_DIR}/training" ${bundle} $ENV{PYTHONPATH})
list(JOIN search ":" search)
set_tests_properties(doctor link PROPERTIES ENVIRONMENT "PYTHONPATH=${search}")
set_tests_properties(link PROPERTIES FIXTURES_SETUP sent)
set_tests_properties(intact PROPERTIES FIXTURES_REQUIRED sent)
