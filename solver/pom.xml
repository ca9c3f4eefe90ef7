<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>

  <parent>
    <groupId>dev.malleable</groupId>
    <artifactId>malleable-parent</artifactId>
    <version>0.1.0</version>
  </parent>

  <artifactId>malleable-solver</artifactId>
  <description>The scheduling algorithms, as a plain Java library.</description>
</project>
