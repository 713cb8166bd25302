cmake_minimum_required(VERSION 3.18)
project(MyBarkley CXX)
find_package(Spirula REQUIRED)
spirula_add_plugin(my_barkley my_barkley.cc)
