# A user's project, which scripts/check-install.sh builds against the installed package.
cmake_minimum_required(VERSION 3.20)
project(user LANGUAGES C)
find_package(overshoot REQUIRED)
add_executable(example ${EXAMPLE})
target_link_libraries(example PRIVATE overshoot::overshoot m)
